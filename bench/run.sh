#!/usr/bin/env bash
# Builds trimpack, installs the peers, and runs a benchmark: bench/run.sh speed|quality|dense|proofs|large|optima|gpu|stages|engine|standing|trucks|shipments|rules|round_cargo|flights|workbench|tuning [--help]
# PYTHON names the interpreter for the peers.
set -euo pipefail
source "$(dirname "$0")/../scripts/common.sh"
"$root/scripts/run.sh" --version >&2
apt_install time || true
[[ ${1:-} != workbench ]] || apt_install chromium
python_environment "$build/bench-venv" "$root/bench/requirements.txt" "${PYTHON:-python3}"
exec "$build/bench-venv/bin/python" "$root/bench/${1:?speed, quality, dense, proofs, large, optima, gpu, stages, engine, standing, trucks, shipments, rules, round_cargo, flights, workbench or tuning}.py" "${@:2}"
