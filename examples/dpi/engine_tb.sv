// Checks a generated engine of four lanes against its model, on vectors of random lengths.
// +flags="..." gives the model's flags, which must be those that the engine was generated with.
module engine_tb;
  import flmagen_pkg::*;

  localparam int LANES = 4, BITS = 8, VECTORS = 500;

  logic clk = 0, rst = 1, valid = 0, last = 0, ready, done, overflow;
  logic [LANES*BITS-1:0] a = 0, b = 0;
  logic [31:0] y;
  engine dut (.*);

  chandle model;
  string flags;
  logic [32:0] expected[$];
  int checked = 0, wrong = 0;

  // Inputs change on the falling edge. With a float result the engine is always ready.
  task automatic tick();
    #1 clk = 1;
    #1 clk = 0;
    if (!rst && done) begin
      if ({overflow, y} !== expected.pop_front()) wrong++;
      checked++;
    end
  endtask

  // The word of a random number between -4 and 4, which the model is given too.
  function automatic logic [BITS-1:0] operand(string port);
    word_t word = encode(model, port, real'($urandom_range(8000)) / 1000 - 4);
    put(model, port, word);
    return BITS'(word);
  endfunction

  initial begin
    if (!$value$plusargs("flags=%s", flags)) $fatal(1, "give the unit's flags with +flags=");
    model = open(flags);
    tick();
    rst = 0;
    repeat (VECTORS) begin
      for (int cycles = $urandom_range(1, 8); cycles > 0; cycles--) begin
        // Lane 0 comes first, and ends in the low bits. Verilator 5.006 misses writes to part of a port.
        repeat (LANES) begin
          a = {operand("a"), a[LANES*BITS-1:BITS]};
          b = {operand("b"), b[LANES*BITS-1:BITS]};
        end
        valid = 1;
        last  = cycles == 1;
        if (last) begin
          run(model);
          expected.push_back({1'(get(model, "overflow")), 32'(get(model, "y"))});
        end
        tick();
      end
    end
    valid = 0;
    repeat (100) tick();
    $display("The last sum is %f", decode(model, "y", get(model, "y")));
    close(model);
    if (checked != VECTORS || wrong != 0)
      $fatal(1, "FAIL: %0d results of %0d came, and %0d were wrong", checked, VECTORS, wrong);
    $display("PASS: %0d vectors", checked);
    $finish;
  end
endmodule
