#!/usr/bin/env bash
# The log-softmax example passes its testbench, which rejects it with an exp in the wrong base.
# shellcheck source=tests/shell/common.sh
source "$(dirname "$0")/common.sh"

[[ $("$source_folder/examples/softmax/run") == *PASS* ]] || fail "the example"

cp -r "$source_folder/examples/softmax" wrong
sed -i 's/--unit float-exp/& --base 2/' wrong/run
[[ $(wrong/run 2>&1 || true) == *"FAIL: "*" results"* ]] || fail "2^x passed for e^x"
