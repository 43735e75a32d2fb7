// Two generated units in one design: log(exp(x)) should give x back.
module round_trip (
    input  wire        clk,
    input  wire [15:0] x,
    output wire [15:0] y
);
  wire [15:0] power;
  my_exp raise (.clk(clk), .x(x), .y(power));
  my_log lower (.clk(clk), .x(power), .y(y));
endmodule
