#!/usr/bin/env bash
# Each public header compiles alone and without OpenMP. Every header includes only the folders before
# its own, and can be in two files of one program.
set -euo pipefail

cd "$(dirname "${BASH_SOURCE[0]}")/../../include"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

layers=(core spectral hyperbolic time io 'schwarzschild|kerr' particle)
for i in "${!layers[@]}"; do
  IFS='|' read -ra folders <<<"${layers[i]}"
  for later in "${layers[@]:i+1}"; do
    if grep -rEn "^#include .chebwave/($later)/" "${folders[@]/#/chebwave/}"; then
      echo "${layers[i]} must not include $later" >&2
      exit 1
    fi
  done
done

mapfile -t headers < <(find chebwave -name '*.hpp' | sort)
read -ra includes <<<"$(pkg-config --cflags eigen3 hdf5 | sed 's/\(^\| \)-I/ -isystem /g')"
read -ra libraries <<<"$(pkg-config --libs fftw3 hdf5)"
compile=(g++ -std=c++20 -Wall -Wextra -Wpedantic -Wshadow -Werror -I. "${includes[@]}")

# Most of the time goes into Eigen. A header that includes it anyway is given it precompiled.
echo '#include <Eigen/Core>' >"$work/eigen.hpp"
"${compile[@]}" "$work/eigen.hpp" -o "$work/eigen.hpp.gch"
reaches_eigen() {
  local next
  ! grep -q '^#include <Eigen/Core>' "$1" || return 0
  while read -r next; do
    ! reaches_eigen "$next" || return 0
  done < <(sed -n 's/^#include "\(chebwave.*\)"/\1/p' "$1")
  return 1
}
for header in "${headers[@]}"; do
  [[ $header != */detail/* ]] || continue
  {
    ! reaches_eigen "$header" || echo '#include "eigen.hpp"'
    printf '#include <%s>\n' "$header" "$header"
  } >"$work/${header//\//-}.cpp"
done
printf '%s\0' "$work"/*.cpp | xargs -0 -n 1 -P "$(nproc)" "${compile[@]}" -fsyntax-only

printf '#include <%s>\n' "${headers[@]}" >"$work/all.cc"
echo 'int main() {}' >"$work/main.cc"
"${compile[@]}" -fopenmp -c "$work/all.cc" -o "$work/first.o"
cp "$work/first.o" "$work/second.o"
"${compile[@]}" -fopenmp "$work"/{main.cc,first.o,second.o} "${libraries[@]}" -o "$work/twice"
"$work/twice"
echo "the public headers compile alone, and all ${#headers[@]} twice in one program"
