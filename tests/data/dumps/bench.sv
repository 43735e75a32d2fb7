// Gives a count to ports of three shapes. `make` dumps it with each tool.
module probe (
    input [0:5] Rising,
    input [9:4] Shifted,
`ifdef YOSYS
    input [5:0] Grid,
`else
    input [1:0][2:0] Grid,
`endif
    output y
);
  assign y = ^{Rising, Shifted, Grid};
endmodule

module bench (input clk, output y);
  reg [5:0] count = 0;
  always @(posedge clk) if (count != 63) count <= count + 1;
  probe dut (count, count, count, y);
endmodule

`ifndef YOSYS
module tb;
  reg clk = 0;
  wire y;
  bench bench (clk, y);
  initial begin
    $dumpfile("dump.vcd");
    $dumpvars;
    repeat (130) #1 clk = !clk;
    $finish;
  end
endmodule
`endif
