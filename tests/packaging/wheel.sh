#!/usr/bin/env bash
# Builds a portable wheel from a git URL, and uses it in a fresh environment outside the checkout.
# The wheel is then left in the folder that is the first argument.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset PYTHONPATH nanobind_ROOT

# A copy of the working tree, so that uncommitted changes are tested too.
mkdir source
cp -r "$root"/{CMakeLists.txt,pyproject.toml,LICENSE,.gitignore,cmake,docs,include,examples} source
git -C source init --quiet
git -C source add .
git -C source -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false \
  commit --quiet --message "The tree under test"

python3 -m venv environment
pip=(environment/bin/pip --quiet --disable-pip-version-check)
"${pip[@]}" wheel --no-deps "git+file://$work/source" \
  --config-settings=cmake.define.CHEBWAVE_ARCH=portable
rm -rf source
"${pip[@]}" install chebwave-*.whl

package=$(echo environment/lib/*/site-packages/chebwave)
ls "$package"/{py.typed,_core.pyi} >/dev/null
if [[ -s $package/instructions.txt ]] || ldd "$package"/_core.*so | grep -Ei 'fftw|boost|hdf5|mpi'; then
  echo "the wheel is not portable" >&2
  exit 1
fi
environment/bin/python - <<'END'
import importlib.metadata
import chebwave as cw

assert cw.__version__ == importlib.metadata.version("chebwave")
force = cw.self_force(radius=[10, 20], tolerance=1e-5)
assert abs(force.F_r[0, 0] - 1.3784483e-5) < force.F_r_error[0, 0] < 1e-9, force
print("the wheel installs and computes")
END
cp -v chebwave-*.whl "$1"
