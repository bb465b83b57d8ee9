#!/usr/bin/env bash
# Installs what is missing, builds build/trimpack and runs it. With no arguments it solves a bundled manifest.
set -euo pipefail
source "$(dirname "$0")/common.sh"

if [[ ! -x $build/trimpack ]]; then
  install_libraries
  echo "Building trimpack. This takes a few minutes, once." >&2
  configure "$build"
fi
cmake --build "$build" --parallel "$jobs" --target program >"$build/build.log" || { cat "$build/build.log" >&2; exit 1; }

(($# > 0)) || set -- solve "$root/examples/relief-flight.csv" --hold c-130
exec "$build/trimpack" "$@"
