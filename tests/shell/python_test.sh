#!/usr/bin/env bash
# The Python package's tests, and its example on small engines.
# shellcheck source=tests/shell/common.sh
source "$(dirname "$0")/common.sh"
export PYTHONPATH=$build_folder/python PYTHONDONTWRITEBYTECODE=1 USUAL_PDK=$usual_pdk OPENBLAS_NUM_THREADS=1

"$python" -m pytest -q --basetemp "$scratch/pytest" "$source_folder/tests/python"

code_blocks python "$source_folder/docs/python.md" | "$python" - | grep -q 'pJ a term' || fail "the manual's example"

"$python" "$source_folder/examples/choose-a-format/choose.py" --lanes 1 --images 1 --pdk "$usual_pdk" | tee table
awk '/^(log|FP8|bfloat16|int8) / && $(NF - 2) > 90 && $NF > 0 { n++ } END { exit n != 4 }' table ||
  fail "a format's accuracy or energy is missing"
grep -q 'Digits recognized' choose-a-format.svg || fail "the plot"
