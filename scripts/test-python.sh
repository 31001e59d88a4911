#!/usr/bin/env bash
# Builds the Python package's wheel, installs it and runs its tests. It needs cargo and Python 3.10
# or later, and installs everything else into target/python. Arguments go to pytest.
#
# PYTHON names another interpreter. RANTREE names a built program to compare the package with.
set -euo pipefail
cd "$(dirname "$0")/.."

python=${PYTHON:-python3} environment=$PWD/target/python
"$python" -c 'import sys; sys.exit("Python 3.10 or later is needed" if sys.version_info < (3, 10) else 0)'
if [[ $("$environment/bin/python" -VV 2>/dev/null) != "$("$python" -VV)" || ! -x $environment/bin/pip ]]; then
    "$python" -m venv --clear "$environment"
fi
# Without the second variable, maturin would download Rust if it found none.
export PATH=$environment/bin:$PATH MATURIN_NO_INSTALL_RUST=1
python -m pip install --quiet --no-compile --requirement crates/python/requirements-dev.txt

# The dev profile builds sooner, and keeps the overflow checks.
rm -rf "$environment/wheel"
maturin build --locked --profile dev --manifest-path crates/python/Cargo.toml --out "$environment/wheel"
python -m pip install --quiet --force-reinstall --no-deps "$environment"/wheel/*.whl

if [[ -z ${RANTREE:-} ]]; then
    cargo build --locked --workspace
    export RANTREE=${CARGO_TARGET_DIR:-$PWD/target}/debug/rantree
fi
python -m pytest crates/python "$@"
