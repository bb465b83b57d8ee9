#!/usr/bin/env bash
# Times scripts/run.sh in a fresh clone on two cores, up to its first plan. Fails if that takes over four minutes,
# or if it is ever silent for half of one.
set -euo pipefail
source "$(dirname "$0")/common.sh"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
git clone --quiet "$root" "$work"

SECONDS=0
cores=$(python3 -c 'import os; print(*sorted(os.sched_getaffinity(0))[:2], sep=",")')
taskset -c "$cores" "$work/scripts/run.sh" 2>&1 | {
  last=0 silence=0
  while IFS= read -r line; do
    printf '%4d s  %s\n' "$SECONDS" "$line"
    silence=$((SECONDS - last > silence ? SECONDS - last : silence)) last=$SECONDS
  done
  echo "The first plan took $SECONDS s, and the longest silence $silence s."
  ((SECONDS <= 240 && silence < 30))
}
