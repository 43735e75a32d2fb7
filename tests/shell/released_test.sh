#!/usr/bin/env bash
# All that a released commit offered still works, and its sweep folder can be run into again.
# shellcheck source=tests/shell/common.sh
source "$(dirname "$0")/common.sh"

"$source_folder/scripts/describe-release" "$build_folder/flmagen" >now.txt
lost() { grep -vxFf now.txt "$1"; }
for release in "$source_folder"/tests/data/released/*/; do
  ! lost "$release/offers.txt" || fail "the lines above, of $(basename "$release"), no longer hold"
  rm -rf sweep
  cp -r "$release/sweep" sweep
  flmagen sweep --unit exp --bits 6 --p 5,9 --pdk "$usual_pdk" --max-ulp 1 -o sweep >/dev/null
  for point in "$release"/sweep/points/*; do
    cmp "$point" "sweep/points/$(basename "$point")" || fail "a stored point was not left alone"
  done
  sed '0,/^bits .*: /s//&0/' "$release/offers.txt" >changed.txt
  lost changed.txt >/dev/null || fail "changed bits went unnoticed"
done
