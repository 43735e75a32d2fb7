#!/usr/bin/env bash
# The walk-through's commands run as written, and its Verilog gives the bits that its eval does. The
# comparison with qflow on the page of open flows holds.
# shellcheck source=tests/shell/common.sh
source "$(dirname "$0")/common.sh"
page=$source_folder/docs/walk-through.md

code_blocks sh "$page" >commands.sh
flows_page=$source_folder/docs/open-flows.md
code_blocks sh "$flows_page" | sed -n '/osu018/,$p' >>commands.sh
mappers=(flmagen qflow)
if ! command -v qflow >/dev/null || [[ $usual_pdk != osu018 ]]; then
  echo "qflow is not installed, so a test that needs it is skipped"
  sed -i '/osu018/,$d' commands.sh
  mappers=()
fi
bash -euo pipefail -x commands.sh >printed 2>progress </dev/null || fail "$(tail progress)"
grep -q '^PASS' printed || fail "the unit's testbench did not print PASS"

# The page's instance takes every input in turn, and prints each result as eval does.
cat >design.v <<END
\`default_nettype none
module design_of_the_page;
  reg clk = 0, rst = 1;
  reg [14:0] count = 0;
  wire [13:0] x = count[13:0];
  wire start = !rst && !count[14];
$(code_blocks verilog "$page")
  always #1 clk = !clk;
  always @(posedge clk) begin
    rst <= 0;
    count <= count + start;
    if (!rst && done) \$display("0x%h", fraction);
  end
  initial #33000 \$finish(0);
endmodule
END
iverilog -o design pow2/pow2.v design.v
vvp design >results
read -ra model < <(grep '^flmagen eval ' commands.sh) || fail "the page has no eval"
unset 'model[-1]' # the page's own operand
printf '0x%x\n' {0..16383} | "${model[@]}" | cut -d ' ' -f 1 >expected
cmp results expected || fail "the page's Verilog and its eval disagree"

for mapper in "${mappers[@]}"; do
  stated=$(awk -F ' *[|] *' -v row="$mapper" '$2 == row { print $4 }' "$flows_page")
  measured=$(sed -n '/^  "energy_pj"/,/}/s/.*"total": \([0-9.]*\).*/\1/p' by-"$mapper"/report.json)
  awk -v a="$stated" -v b="$measured" 'BEGIN { exit !(a > 0.95 * b && a < 1.05 * b) }' ||
    fail "the page gives $stated pJ for $mapper's mapping, which spends $measured"
done
