#!/usr/bin/env bash
# The library inside other programs: beside files of another instruction set, and beside a host's FFTW.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
read -ra includes <<<"$(pkg-config --cflags eigen3)"
flags=(-std=c++20 -I"$root/include" "${includes[@]}")

fail() {
  echo "$*" >&2
  exit 1
}

# Runs a command that must fail with words about -march.
refused() {
  local log
  ! log=$("$@" 2>&1) || fail "this should have failed: $*"
  [[ $log == *same[_\ ]*march* ]] || fail "$* did not say why it failed: $log"
}

if [[ $(uname -m) == x86_64 ]]; then
  header='#include <chebwave/core/detail/instruction_set.hpp>'
  printf '%s\n' "$header" 'void part();' 'int main() { part(); }' >main.cpp
  printf '%s\n' "$header" 'void part() {}' >part.cpp
  printf '%s\n' "$header" '#include <dlfcn.h>' \
    'int main() { return dlopen("./plugin.so", RTLD_NOW) ? 0 : 1; }' >loader.cpp
  for compiler in g++ clang++; do
    for pair in -msse2:-mavx2 -mavx2:-msse2 -mavx2:-mavx512f; do
      "$compiler" "${flags[@]}" -O2 "${pair%:*}" -c main.cpp
      "$compiler" "${flags[@]}" -O2 "${pair#*:}" -fPIC -c part.cpp
      refused "$compiler" main.o part.o
    done
    "$compiler" "${flags[@]}" -O3 -msse4.2 main.cpp -c
    "$compiler" "${flags[@]}" main.o part.cpp -o same-width
    ./same-width
    if grep -qw avx /proc/cpuinfo; then
      "$compiler" "${flags[@]}" -mavx -fPIC -shared part.cpp -o plugin.so
      "$compiler" "${flags[@]}" -rdynamic loader.cpp -ldl -o loader
      refused ./loader
      "$compiler" main.o ./plugin.so -o linked
      refused ./linked
    fi
  done

  # Every header that allocates by Eigen, or has vectors of its own, brings the check along.
  while read -r file; do
    g++ "${flags[@]}" -MM "$file" | grep instruction_set.hpp >/dev/null || fail "$file lacks the check"
  done < <(grep -rlE '#include <Eigen/|vector_size' "$root/include")
  echo "files of different vector widths do not link"
fi

g++ "${flags[@]}" -O1 -pthread "$root/tests/packaging/hosts/fftw_host.cpp" -lfftw3_threads -lfftw3 -o host
./host
