// Checks log_softmax against double precision, on random vectors from narrow to very wide ones.
module log_softmax_tb;
  localparam N = 16, VECTORS = 24;
  // A bfloat16 ulp is at most 2^-7 of its number. The two subtractions and the log make errors that
  // grow with the result, and the exponentials and their sum make one that does not.
  localparam real RELATIVE = 1.5 / 128, ABSOLUTE = 2.5 / 128;

  reg clk = 0, rst = 1, in_valid = 0;
  reg [15:0] x = 0;
  wire in_ready, out_valid;
  wire [15:0] y;
  real values[0:N-1];
  real largest, sum, expected, error, worst = 0;
  integer vector, i, seed = 1, errors = 0;

  log_softmax #(.N(N)) dut (
      .clk(clk), .rst(rst), .in_valid(in_valid), .x(x), .in_ready(in_ready),
      .out_valid(out_valid), .y(y));

  always #1 clk = !clk;
  initial #(20 * N * VECTORS) $fatal(1, "FAIL: the results never came");

  function real value_of(input [15:0] word);
    value_of = word[14:7] == 0 ? 0.0 : $bitstoreal({word[15], word[14:7] + 11'd896, word[6:0], 45'b0});
  endfunction
  function real magnitude(input real number);
    magnitude = number < 0 ? -number : number;
  endfunction

  initial begin
    @(negedge clk) rst = 0;
    for (vector = 0; vector < VECTORS; vector = vector + 1) begin
      largest = -1e300;
      for (i = 0; i < N; i = i + 1) begin
        x = $random(seed);
        x[14:7] = 122 + vector % 12 + {$random(seed)} % 3;
        values[i] = value_of(x);
        if (values[i] > largest) largest = values[i];
        in_valid = 1;
        @(negedge clk);
      end
      in_valid = 0;
      sum = 0;
      for (i = 0; i < N; i = i + 1) sum = sum + $exp(values[i] - largest);
      for (i = 0; i < N; i = i + 1) begin
        @(negedge clk);
        while (out_valid !== 1) @(negedge clk);
        expected = values[i] - largest - $ln(sum);
        error = magnitude(value_of(y) - expected) / (ABSOLUTE + RELATIVE * magnitude(expected));
        if (error > worst) worst = error;
        if (^y === 1'bx || error > 1) errors = errors + 1;
      end
    end
    if (errors > 0) $fatal(1, "FAIL: %0d results", errors);
    $display("PASS: %0d results; the worst takes %0.0f %% of the error allowed", N * VECTORS, 100 * worst);
    $finish;
  end
endmodule
