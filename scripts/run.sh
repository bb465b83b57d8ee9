#!/usr/bin/env bash
# Installs what is missing, builds build/trimpack and runs it. With no arguments it solves a bundled manifest.
# The CUDA modules are built where there is an NVIDIA driver. TRIMPACK_CUDA=ON or OFF decides that instead.
set -euo pipefail
source "$(dirname "$0")/common.sh"

has_driver() {
  [[ -e /proc/driver/nvidia/version || -e /dev/nvidiactl || -e /usr/lib/wsl/lib/libcuda.so.1 ]]
}

configured=$(sed -n 's/^TRIMPACK_CUDA:BOOL=//p' "$build/CMakeCache.txt" 2>/dev/null || true)
cuda=${TRIMPACK_CUDA:-$(has_driver && echo ON || echo "${configured:-OFF}")}
if [[ ! -x $build/trimpack || $cuda != "$configured" ]]; then
  install_libraries
  [[ $cuda != OFF ]] ||
    echo "Leaving out the CUDA modules. To add them, as on a login node: TRIMPACK_CUDA=ON scripts/run.sh" >&2
  echo "Configuring trimpack" >&2
  configure "$build" -DTRIMPACK_CUDA="$cuda"
fi

# One line for each step that Ninja or Make reports, and the whole log if one fails.
cmake --build "$build" --parallel "$jobs" --target program | tee "$build/build.log" |
  sed -unE 's/^(\[[ 0-9/%]+\]) (Building|Linking) .*/\1 \2 trimpack/p' >&2 || { cat "$build/build.log" >&2; exit 1; }

(($# > 0)) || set -- solve "$root/examples/relief-flight.csv" --hold c-130
exec "$build/trimpack" "$@"
