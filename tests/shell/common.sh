# shellcheck shell=bash
# Each test gets the build folder as its argument, and runs in a scratch folder of its own.
set -euo pipefail
# shellcheck disable=SC2034 # for the tests
source_folder=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build_folder=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export PATH=$build_folder:$PATH FLMAGEN_OFFLINE=1
# The tests run on osu018, which is quickest, or on ASAP7 where the system has no osu018.
usual_pdk=osu018
[[ $(flmagen pdk list) != *qflow-tech-osu018* ]] || usual_pdk=asap7
if [[ $usual_pdk == asap7 ]]; then
  export FLMAGEN_PDK_PATH=${FLMAGEN_PDK_PATH:-}:${XDG_CACHE_HOME:-$HOME/.cache}/flmagen/pdk
else
  export FLMAGEN_PDK_PATH=
fi
# Debian's packages of numpy and the rest serve its own Python, which need not be the first on PATH.
# shellcheck disable=SC2034 # for the tests
python=${FLMAGEN_PYTHON:-/usr/bin/python3}
export XDG_CACHE_HOME=$scratch/cache

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# Waits up to a minute for a command to succeed.
await() {
  for _ in {1..1200}; do
    "$@" && return
    sleep 0.05
  done
  fail "never happened: $*"
}

# code_blocks LANGUAGE PAGE: the lines of a Markdown page's blocks in that language.
code_blocks() { sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/{/^\`\`\`/!p}" "$2"; }
