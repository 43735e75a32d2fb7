#!/usr/bin/env bash
# The installed program and library, the package, and the examples.
# shellcheck source=tests/shell/common.sh
source "$(dirname "$0")/common.sh"

cmake --install "$build_folder" --prefix "$scratch/prefix" >/dev/null
PATH=$scratch/prefix/bin:$PATH
[[ $(flmagen --version) == "flmagen "* ]] || fail "--version"
[[ $("$source_folder/examples/two-units/run") == *PASS* ]] || fail "two units in one design"
grep -q 'acc\\-msb' prefix/share/man/man1/flmagen.1 || fail "the man page lacks a parameter"

# shellcheck source=/dev/null
source prefix/share/bash-completion/completions/flmagen
completions() {
  COMP_WORDS=(flmagen "$@") COMP_CWORD=$#
  _flmagen
  echo "${COMPREPLY[*]}"
}
[[ $(completions --unit cordic-l) == cordic-log ]] || fail "completing a unit"
[[ $(completions --unit div --fra) == --frac && -z $(completions --unit exp --fra) ]] || fail "completing a flag"

cpack --config "$build_folder/CPackConfig.cmake" -B package >/dev/null
[[ $(dpkg-deb --field package/*.deb Depends) == *yosys*libfmt* ]] || fail "the package's dependencies"

# FetchContent gets a repository of the files as they are now.
mkdir repository
cp -r "$source_folder"/{CMakeLists.txt,cmake,lib} repository
git -C repository init -q -b main
git -C repository add .
git -C repository -c user.name=test -c user.email=test@localhost commit -qm test
for way in -DCMAKE_PREFIX_PATH="$scratch/prefix" -DFLMAGEN_GIT_URL="file://$scratch/repository"; do
  rm -rf user
  cmake -S "$source_folder/examples/use-flma" -B user -G Ninja "$way" >/dev/null
  cmake --build user >/dev/null
  [[ $(user/use_flma) == "13 is the word 0x41"* ]] || fail "linking with $way"
done

export PKG_CONFIG_PATH
PKG_CONFIG_PATH=$(dirname "$(find "$scratch/prefix" -name flmagen.pc)")
cmake -S "$source_folder/examples/use-c" -B c-user -G Ninja -DCMAKE_PREFIX_PATH="$scratch/prefix" >/dev/null
cmake --build c-user >/dev/null
read -ra c_flags < <(pkg-config --cflags --libs flmagen)
cc -std=c99 -Wall -Wextra -pedantic -Werror "$source_folder/examples/use-c/main.c" "${c_flags[@]}" -o plain
for program in c-user/use_c ./plain; do
  said=$(env PATH=/none LD_LIBRARY_PATH="$(pkg-config --variable=libdir flmagen)" $program)
  [[ $said == "258.5 is the word 0x43814000" ]] || fail "$program said $said"
done

[[ $("$source_folder/examples/dpi/run") == *"PASS: 500 vectors"* ]] || fail "the DPI example"
simulate() { out/dpi/verilated/Vengine_tb +flags="--unit flma-dot --E 4 --F 3 --base 2 $*" 2>&1 || true; }
[[ $(simulate --accumulator block --lanes 2 --result float32) == *FAIL:* ]] || fail "a model of two lanes passed"
[[ $(simulate --lanes 4) == *"use --accumulator block"* ]] || fail "the model's error in SystemVerilog"

difference=$("$build_folder/examples/raytrace/raytrace" 48x32 | tail -n 1)
[[ $difference =~ by\ 0(\.[0-9]+)?\ of\ 255 ]] || fail "log32's picture is far from float's: $difference"
[[ $(file raytrace-log32.png) == *"48 x 32"* ]] || fail "the picture's size"
if "$build_folder/examples/raytrace/raytrace" 8 2>/dev/null; then fail "a picture was overwritten"; fi
