// y[i] = x[i] - m - ln(sum of e^(x[j] - m)), where m is the largest x. All words are bfloat16.
//
// It takes the N finite values of a vector while in_ready is high, one in each cycle with in_valid.
// It then sums their exponentials, and gives the N results in order, marked by out_valid.
module log_softmax #(
    parameter N = 16  // at most 1024, which the sum's window holds
) (
    input clk,
    input rst,
    input in_valid,
    input [15:0] x,
    output in_ready,
    output reg out_valid,
    output reg [15:0] y
);
  localparam LOAD = 0, SUM = 1, WAIT = 2, GIVE = 3;
  localparam [15:0] ONE = 16'h3f80;

  reg [1:0] phase;
  reg [9:0] index;
  reg [15:0] values[0:N-1];
  reg [15:0] largest, log_of_sum;
  wire [15:0] centred, power, sum, logarithm, result;
  wire sum_done;
  wire is_last = index == N - 1;

  // Floats compare as these unsigned numbers do.
  function [15:0] rank(input [15:0] word);
    rank = word[15] ? ~word : word | 16'h8000;
  endfunction

  softmax_add centre (.a(values[index]), .b(largest), .sub(1'b1), .y(centred));
  softmax_exp exponential (.x(centred), .y(power));
  softmax_sum total (
      .clk(clk), .rst(rst), .a(power), .b(ONE), .valid(phase == SUM), .last(is_last),
      .y(sum), .done(sum_done), .ready(), .overflow());
  softmax_log log (.x(sum), .y(logarithm));
  softmax_add finish (.a(centred), .b(log_of_sum), .sub(1'b1), .y(result));

  assign in_ready = phase == LOAD;
  wire advances = phase == LOAD ? in_valid : phase != WAIT;

  always @(posedge clk) begin
    if (phase == LOAD && in_valid) begin
      values[index] <= x;
      if (index == 0 || rank(x) > rank(largest)) largest <= x;
    end
    if (advances) index <= is_last ? 0 : index + 1;
    if (advances ? is_last : phase == WAIT && sum_done) phase <= phase + 1;
    if (sum_done) log_of_sum <= logarithm;
    y <= result;
    out_valid <= phase == GIVE;
    if (rst) begin
      phase <= LOAD;
      index <= 0;
      out_valid <= 0;
    end
  end
endmodule
