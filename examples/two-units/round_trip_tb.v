// Runs every x below ln 2, in steps of 7, and allows each unit its one ulp.
module round_trip_tb;
  localparam LATENCY = 2 + 3;  // as run gives them with --stages
  localparam STEP = 7;
  reg clk = 0;
  reg [15:0] x = 0;
  wire [15:0] y;
  integer cycle, error, errors = 0;

  round_trip dut (.clk(clk), .x(x), .y(y));

  initial begin
    for (cycle = 0; cycle * STEP < 45426; cycle = cycle + 1) begin
      x = cycle * STEP;
      #1 clk = 1;
      #1 clk = 0;
      error = y - (cycle + 1 - LATENCY) * STEP;
      if (cycle + 1 >= LATENCY && (error >= -1 && error <= 1) !== 1) errors = errors + 1;
    end
    if (errors == 0) $display("PASS: %0d values came back within 1 ulp", cycle + 1 - LATENCY);
    else $fatal(1, "FAIL: %0d values", errors);
  end
endmodule
