#!/usr/bin/env bash
# Builds and runs a user's project outside the checkout, by every way of installing, with GCC and
# with Clang.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

fail() {
  echo "$*" >&2
  exit 1
}

# A copy of the working tree, so that uncommitted changes are tested too.
mkdir source
cp -r "$root"/{CMakeLists.txt,LICENSE,CITATION.cff,cmake,include,examples,tests,benchmarks} source
cp -r source/tests/packaging/consumer .
git -C source init --quiet --initial-branch=main
git -C source add .
git -C source -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false \
  commit --quiet --message "The tree under test"

cmake -S source -B packed -G Ninja -DCHEBWAVE_PROGRAMS=OFF >/dev/null
cmake --install packed --prefix "$work/first-prefix" >/dev/null
mv first-prefix prefix # An installed copy must survive a move.
(cd packed && cpack -G 'TGZ;DEB' >/dev/null)
mkdir archive
tar -xzf packed/chebwave-*.tar.gz -C archive --strip-components=1
dpkg-deb --extract packed/libchebwave-dev_*_all.deb deb
apt-get install --simulate "$work"/packed/libchebwave-dev_*_all.deb >/dev/null # Checks Depends.

export PKG_CONFIG_PATH=$work/prefix/share/pkgconfig
version=$(pkg-config --modversion chebwave)
grep -qx "version: $version" source/CITATION.cff || fail "CITATION.cff is not at version $version"

# Builds the consumer with CMake, and checks that it gets nothing it did not ask for.
with_cmake() {
  local compiler=$1 directory=$1-$2
  cmake -S consumer -B "$directory" -G Ninja -DCMAKE_CXX_COMPILER="$compiler" "${@:3}" \
    -DCMAKE_EXPORT_COMPILE_COMMANDS=ON >/dev/null
  if grep -Ei '^(Catch2|CLI11|nlohmann_json|benchmark|MPI|HDF5)_' "$directory/CMakeCache.txt"; then
    fail "$directory looked for a package that the library does not need"
  fi
  local commands
  commands=$(grep '"command"' "$directory/compile_commands.json")
  [[ $commands != *$'\n'* ]] || fail "$directory compiles more than its own file: $commands"
  [[ $commands != *' -'[mWO]* ]] || fail "$directory was given flags of ours: $commands"
  [[ $commands == *' -fopenmp'* ]] || fail "$directory was not given OpenMP: $commands"
  cmake --build "$directory" >"$directory/log" || fail "$(<"$directory/log")"
  echo -n "$directory: " >"$directory/log"
  "$directory/consumer" >>"$directory/log" || fail "$(<"$directory/log"), which is wrong"
  cat "$directory/log"
}

all_ways() {
  local compiler=$1 flags result
  with_cmake "$compiler" install -DFROM_PREFIX="$work/prefix"
  with_cmake "$compiler" archive -DFROM_PREFIX="$work/archive" -DMAIN=brief.cpp
  with_cmake "$compiler" deb -DFROM_PREFIX="$work/deb/usr" -DMAIN=brief.cpp
  with_cmake "$compiler" fetch -DFROM_GIT="file://$work/source" -DMAIN=brief.cpp
  with_cmake "$compiler" subdirectory -DFROM_SOURCE="$work/source" -DMAIN=brief.cpp

  # This one has no OpenMP.
  read -ra flags <<<"$(pkg-config --cflags --libs chebwave)"
  "$compiler" -std=c++20 consumer/main.cpp "${flags[@]}" -o "$compiler-pkg-config"
  result=$("./$compiler-pkg-config") || fail "$compiler-pkg-config: $result, which is wrong"
  echo "$compiler-pkg-config: $result"
}

with_compiled_target() {
  cmake -S consumer -B compiled -G Ninja -DCMAKE_CXX_COMPILER=clang++ -DFROM_PREFIX="$work/prefix" \
    -DLIBRARY=chebwave::compiled >/dev/null
  cmake --build compiled >compiled/log || fail "$(<compiled/log)"
  compiled/consumer >compiled/log || fail "chebwave::compiled: $(<compiled/log), which is wrong"
  echo "chebwave::compiled: $(<compiled/log)"
}

export OMP_WAIT_POLICY=passive
all_ways g++ &
gcc_job=$!
all_ways clang++ &
clang_job=$!
status=0
wait "$gcc_job" || status=1
wait "$clang_job" || status=1
with_compiled_target
exit "$status"
