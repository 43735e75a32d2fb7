// A combinational module for the unit `rtl`: it scales the distance between two samples.
module datapath #(parameter W = 8) (
  input  wire [W-1:0]   a,
  input  wire [W-1:0]   b,
  input  wire [W-1:0]   gain,
  output wire [2*W-1:0] y
);
  wire [W-1:0] apart;
  distance #(W) distance (.a(a), .b(b), .y(apart));
  scale #(W) scale (.x(apart), .gain(gain), .y(y));
endmodule

module distance #(parameter W = 8) (input wire [W-1:0] a, input wire [W-1:0] b, output wire [W-1:0] y);
  assign y = a < b ? b - a : a - b;
endmodule

module scale #(parameter W = 8) (input wire [W-1:0] x, input wire [W-1:0] gain, output wire [2*W-1:0] y);
  assign y = x * gain;
endmodule
