// A netlist of tiny.lib's cells, with what tools write: hierarchy, buses, slices, concatenations,
// escaped names, constants, assignments and attributes.
`timescale 1ps / 1ps

module \mix.er (input [0:1] pair, input key, output [1:0] mixed);
  wire \n[0] ;
  (* keep = "a *) b" *) XOR \g[0] (.A(pair[0]), .B(key), .Y(\n[0] ));
  NAND \g[1] (.A(\n[0] ), .B(pair[1]), .Y(mixed[1]));
  INV g2 (.A(\n[0] ), .Y(mixed[0]));
endmodule

module top (clk, a, en, y, \z$out );
  input clk, en;
  input [3:0] a;
  output [3:0] y;
  output \z$out ;
  wire [5:2] m;
  wire gated, open_n, held, flip;

  \mix.er left (.pair(a[1:0]), .key(a[3]), .mixed(m[3:2]));
  \mix.er \right/half ({a[2], m[3]}, y[0], {m[4], m[5]});
  GATE cg (.CK(clk), .E(en), .GCK(gated));
  INV ci (.A(clk), .Y(open_n));
  LATCH l0 (.G(open_n), .D(m[5]), .RN(1'b1), .Q(held));
  NAND n0 (.A(held), .B(m[2]), .Y(flip));
  FLOP f0 (.CK(clk), .D(flip), .Q(y[0])), f1 (.CK(gated), .D(m[4]), .Q(y[1]));
  assign y[3:2] = {1'b0, m[2]}, \z$out = y[1];
endmodule
