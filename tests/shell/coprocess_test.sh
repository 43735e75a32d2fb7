#!/usr/bin/env bash
# eval answers each line before the next is sent.
# shellcheck source=tests/shell/common.sh
source "$(dirname "$0")/common.sh"

expect() {
  local answer
  echo "$1" >&"${model[1]}"
  read -r -t 30 answer <&"${model[0]}" || fail "no answer to $1"
  [[ $answer == "$2" ]] || fail "$1 gave $answer"
}

coproc model { flmagen eval --unit float-dot --format float16 --accumulator block --json 2>&1; }
echo 'last,b,a' >&"${model[1]}"
expect '1,2,3' '{"y": "0x4600", "value": "6", "overflow": false}'
echo '0,1,1' >&"${model[1]}"
expect '1,-2,4' '{"y": "0xc700", "value": "-7", "overflow": false}'
echo '1,2,oops' >&"${model[1]}"
read -r -t 30 complaint <&"${model[0]}" || fail "no complaint"
[[ $complaint == *"standard input:5:"* ]] || fail "the complaint was $complaint"
