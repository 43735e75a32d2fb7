#!/usr/bin/env bash
# Ctrl-C leaves no child, scratch folder or report, and a sweep that is killed resumes.
# shellcheck source=tests/shell/common.sh
source "$(dirname "$0")/common.sh"
mkdir temporary
export TMPDIR=$scratch/temporary

cat >stuck <<END
#!/bin/sh
[ \$1 = -V ] && exec yosys -V
sleep 300 &
echo \$! >"$scratch/grandchild"
wait
END
chmod +x stuck
FLMAGEN_YOSYS=./stuck flmagen --unit add -o run &
await test -s grandchild
kill -INT $!
status=0
wait $! || status=$?
((status == 130)) || fail "exit code $status"
is_gone() { ! grep -qs '^State:.*sleeping' "/proc/$(<grandchild)/status"; }
await is_gone
[[ ! -e run && -z $(ls temporary) ]] || fail "files were left behind"

sweep=(sweep --unit add --width 3..14 --ops 64)
flmagen "${sweep[@]}" -o whole >/dev/null
flmagen "${sweep[@]}" --jobs 1 -o resumed >/dev/null &
is_halfway() { (($(find resumed -name '*.json' 2>/dev/null | wc -l) >= 4)); }
await is_halfway
kill -KILL $!
wait $! || true
[[ ! -e resumed/sweep.csv ]] || fail "the sweep ended before it was killed"
stat -c '%n %i %y' resumed/points/*.json >before
flmagen "${sweep[@]}" -o resumed >/dev/null
cmp whole/sweep.csv resumed/sweep.csv
stat -c '%n %i %y' resumed/points/*.json >after
if grep -vxFf after before; then fail "a finished point was run again"; fi
