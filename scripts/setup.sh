# shellcheck shell=bash
# What ./run, ./run-tests and the other scripts share: packages, the build, and the PDK path.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck disable=SC2034 # for the scripts
build=$root/build

# Each entry is a Debian package, and the programs or files that show it is there. Any one of them
# will do, so `sh` passes for a tool that a variable names. Files are looked for under Debian's
# prefixes, which is only a reason to install a package: CMake decides whether a library is there.
# shellcheck disable=SC2034 # for the scripts
run_needs=(
  g++:"${CXX:+sh}":c++ cmake:cmake ninja-build:ninja yosys:"${FLMAGEN_YOSYS:+sh}":yosys
  opensta:"${FLMAGEN_STA:+sh}":sta ca-certificates:/etc/ssl/certs
  libboost-dev:include/boost/graph/strong_components.hpp libcli11-dev:include/CLI/App.hpp
  libeigen3-dev:include/eigen3/Eigen/Core libfmt-dev:include/fmt/format.h libgmp-dev:include/gmpxx.h
  libmpfr-dev:include/mpfr.h libpng-dev:include/png.h libssl-dev:include/openssl/evp.h
  nlohmann-json3-dev:include/nlohmann/json.hpp zlib1g-dev:include/zlib.h
  # A question mark makes a package optional. Not every system has these, and the feature that needs
  # one names it.
  '?curl:curl' '?iverilog:iverilog' '?graywolf:graywolf' '?verilator:verilator' '?make:make' '?graphviz:dot'
  '?qflow-tech-osu018:share/qflow/tech/osu018/osu018_stdcells.lib'
)

is_present() {
  local sign prefix
  for sign in ${1//:/ }; do
    if [[ $sign != */* ]]; then
      command -v "$sign" >/dev/null && return 0
      continue
    fi
    for prefix in "" /usr/ /usr/local/; do
      [[ $prefix$sign == /* && -e $prefix$sign ]] && return 0
    done
  done
  return 1
}

# Installs the missing ones of its arguments. Where it cannot, it stops for a program that is needed.
install_packages() {
  local need package missing=() optional=() programs=() as_root=()
  for need in "$@"; do
    is_present "${need#*:}" && continue
    package=${need%%:*}
    [[ $package == '?'* ]] && optional+=("${package#?}") && continue
    missing+=("$package")
    [[ $need == */* ]] || programs+=("$package")
  done
  ((EUID == 0)) || as_root=(sudo)
  if ! command -v apt-get >/dev/null || ! command -v "${as_root[0]:-env}" >/dev/null; then
    ((${#programs[@]})) || return 0
    echo "flmagen: install these first (by their Debian names): ${programs[*]}" >&2
    exit 1
  fi
  ((${#missing[@]} == 0)) || "${as_root[@]}" apt-get update -qq >&2 </dev/null
  local install=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends)
  if ((${#missing[@]})); then
    echo "flmagen: installing ${missing[*]}" >&2
    "${install[@]}" "${missing[@]}" >&2 </dev/null
  fi
  ((${#optional[@]})) || return 0
  mapfile -t optional < <(LC_ALL=C apt-cache policy "${optional[@]}" |
    awk '/^[^ ]/ { name = substr($0, 1, length($0) - 1) } /Candidate: [0-9]/ { print name }')
  ((${#optional[@]})) || return 0
  echo "flmagen: installing ${optional[*]}" >&2
  "${install[@]}" "${optional[@]}" >&2 </dev/null || echo "flmagen: going on without them" >&2
}

# Runs a command, and shows its output only if it fails.
quietly() {
  local log
  log=$("$@" 2>&1) && return 0
  echo "$log" >&2
  exit 1
}

# build_in FOLDER TARGET [CMAKE_FLAG...]. Quiet unless there is work to do or it fails.
build_in() {
  local folder=$1 target=$2
  shift 2
  mkdir -p "$folder"
  (
    flock 9 # another script may be building here
    if [[ ! -e $folder/build.ninja ]] || (($#)); then
      quietly cmake -S "$root" -B "$folder" -G Ninja -DCMAKE_UNITY_BUILD=ON "$@"
    fi
    if [[ -e $folder/flmagen && $target == flmagen ]]; then
      quietly ninja -C "$folder" -j "$(nproc)" "$target"
    else
      echo "flmagen: building, which takes a few minutes the first time" >&2
      ninja -C "$folder" -j "$(nproc)" "$target" >&2
    fi
  ) 9>"$folder/.lock"
}

# Fetches ASAP7 if it is missing. Fails if it is still missing: offline, only a mirror is tried.
fetch_asap7() {
  [[ $("$build/flmagen" pdk list) == *"pdk fetch asap7"* ]] || return 0
  [[ ${FLMAGEN_OFFLINE:-} != 1 || -n ${FLMAGEN_PDK_MIRROR:-} ]] || return 1
  "$build/flmagen" pdk fetch asap7 >&2 && return 0
  echo "flmagen: going on without ASAP7" >&2
  return 1
}

if [[ -d $root/../shared/pdk ]]; then
  export FLMAGEN_PDK_PATH=${FLMAGEN_PDK_PATH:+$FLMAGEN_PDK_PATH:}$root/../shared/pdk
fi
