#!/usr/bin/env bash
# Installs what is missing, builds, and runs the tests.
#   scripts/test.sh              cpp and python
#   scripts/test.sh cpp          the C++ tests, with the GPU kernels in an interpreter, and on host threads under sanitizers
#   scripts/test.sh python       the command, report, Python package, MPI, install and docs
#   scripts/test.sh sanitizers   all C++ tests under ASan and UBSan, which is slow
set -euo pipefail
source "$(dirname "$0")/common.sh"
cd "$root"
(($# > 0)) || set -- cpp python

# The kernels differ between architecture 75 and later ones, and the tests execute the PTX of both.
export CUDAARCHS=${CUDAARCHS:-75-virtual;89}
install_libraries
apt_install catch2 libopenmpi-dev openmpi-bin chromium || echo "Tests that need MPI or Chromium are skipped without them." >&2
python_environment "$venv" tests/requirements.txt
configure "$build" -DTRIMPACK_TESTS=ON -DTRIMPACK_CUDA=ON -DTRIMPACK_PYTHON=ON -DPython_EXECUTABLE="$venv/bin/python" \
  -DCMAKE_COMPILE_WARNING_AS_ERROR="${TRIMPACK_WARNINGS_AS_ERRORS:-OFF}"

build_and_test() {
  cmake --build "$1" --parallel "$jobs" --target "${@:2}"
  ctest --test-dir "$1" --parallel "$jobs" --output-on-failure
}

for suite in "$@"; do
  case $suite in
    cpp) build_and_test "$build" all ;;
    python)
      cmake --build "$build" --parallel "$jobs"
      "$venv/bin/pytest" -q -rs
      ;;
    sanitizers)
      configure "$build/asan" -DTRIMPACK_TESTS=ON -DTRIMPACK_SANITIZE=address,undefined -DTRIMPACK_CUDA=OFF \
        -DCMAKE_BUILD_TYPE=Sanitize -DCMAKE_CXX_FLAGS='-Og -g1'
      build_and_test "$build/asan" test_programs
      ;;
    *) echo "Unknown suite: $suite" >&2; exit 2 ;;
  esac
done
