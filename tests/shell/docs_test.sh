#!/usr/bin/env bash
# The README's flmagen commands run, offline, and the units' page is the program's own table.
# shellcheck source=tests/shell/common.sh
source "$(dirname "$0")/common.sh"
export FLMAGEN_SBATCH=./none # or the doctor would have a real one look for a cluster

commands=$(code_blocks sh "$source_folder/README.md" | sed 's/ *#.*//' | grep -E '^(flmagen|\./run) ')
count=0
while read -r command; do
  eval "flmagen ${command#* }" >/dev/null </dev/null || fail "$command"
  count=$((count + 1))
done <<<"$commands"
((count >= 5)) || fail "only $count commands were found in the README"

if flmagen manual units | grep . | grep -vxFf "$source_folder/docs/units.md"; then
  fail "docs/units.md lacks the rows above; flmagen manual units prints them"
fi
