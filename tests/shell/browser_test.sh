#!/usr/bin/env bash
# The pages load nothing else, draw their plots, and sort their tables, in headless Chromium.
# shellcheck source=tests/shell/common.sh
source "$(dirname "$0")/common.sh"

flmagen --unit exp --bits 8 -o run >/dev/null
flmagen sweep --unit exp --bits 6,8,10 --until verilog -o sweep >/dev/null
flmagen study cancellation --quick -o study >/dev/null

cat >probe.html <<'END'
<script>
  const table = [...document.querySelectorAll("table")].find((t) => t.querySelector("[data-number]"));
  const column = table.querySelector("[data-number]").cellIndex;
  const values = () => [...table.tBodies[0].rows].map((row) => +row.cells[column].dataset.number);
  const sorted = (sign) => {
    table.tHead.rows[0].cells[column].click();
    return values().every((value, i, all) => i === 0 || sign * (value - all[i - 1]) >= 0);
  };
  const plots = [...document.querySelectorAll("svg")];
  const inside = (svg) => [...svg.querySelectorAll("circle, rect")].every((mark) => {
    const box = mark.getBBox();
    return box.x >= 0 && box.x + box.width <= svg.viewBox.baseVal.width;
  });
  const checks = {
    sorts: new Set(values()).size > 1 && sorted(1) && sorted(-1),
    plots: plots.length > 0 && plots.every((svg) => svg.clientHeight > 100 && inside(svg)),
    alone: !document.querySelector("[src], [href], link, iframe"),
  };
  document.title = Object.values(checks).every(Boolean) ? "all is well" : JSON.stringify(checks);
</script>
END

flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
  --disable-component-update --disable-sync --user-data-dir="$scratch/profile"
  --host-resolver-rules="MAP * ~NOTFOUND")
((EUID != 0)) || flags+=(--no-sandbox)
verdict() {
  cat "$1" probe.html >page.html
  chromium "${flags[@]}" --dump-dom "file://$scratch/page.html" 2>/dev/null | grep -m 1 '<title>' || true
}

for page in run/report.html sweep/sweep.html study/cancellation.html; do
  found=$(verdict $page)
  [[ $found == *"all is well"* ]] || fail "$page: $found"
done
sed 's/head.onclick/head.unused/' sweep/sweep.html >broken.html
[[ $(verdict broken.html) == *'"sorts":false'* ]] || fail "a table that cannot be sorted passed"
