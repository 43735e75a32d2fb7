# shellcheck shell=bash
# Each test gets the build folder as its argument, and runs in a scratch folder of its own.
set -euo pipefail
# shellcheck disable=SC2034 # for the tests
source_folder=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build_folder=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export PATH=$build_folder:$PATH XDG_CACHE_HOME=$scratch/cache FLMAGEN_OFFLINE=1 FLMAGEN_PDK_PATH=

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
