// Three multiplications, each of which needs the one before.
module three_products (input [9:0] a, b, c, d, output [9:0] y);
  wire [19:0] p = a * b;
  wire [19:0] q = p[19:10] * c;
  wire [19:0] r = q[19:10] * d;
  assign y = r[19:10];
endmodule
