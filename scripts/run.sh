#!/usr/bin/env bash
# Installs what is missing, builds build/trimpack and runs it. With no arguments it solves a bundled manifest.
# The CUDA modules are built where there is an NVIDIA driver. TRIMPACK_CUDA=ON or OFF decides that instead.
set -euo pipefail
source "$(dirname "$0")/common.sh"

has_driver() {
  [[ -e /proc/driver/nvidia/version || -e /dev/nvidiactl || -e /usr/lib/wsl/lib/libcuda.so.1 ]]
}

# A line for each step that Ninja or Make reports, and one every 15 s of the long ones.
show_progress() {
  local line step='^(\[[ 0-9/%]+\]) (Building|Linking) '
  while true; do
    if IFS= read -r -t 15 line; then
      [[ ! $line =~ $step ]] || echo "${BASH_REMATCH[1]} ${BASH_REMATCH[2]} trimpack"
    elif (($? > 128)); then
      echo "Building trimpack: $SECONDS s so far, of up to 4 minutes on two cores"
    else
      return 0
    fi
  done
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

cmake --build "$build" --parallel "$jobs" --target program | tee "$build/build.log" | show_progress >&2 ||
  { cat "$build/build.log" >&2; exit 1; }

(($# > 0)) || set -- solve "$root/examples/relief-flight.csv" --hold c-130 --time 2
exec "$build/trimpack" "$@"
