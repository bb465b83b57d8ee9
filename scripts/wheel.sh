#!/usr/bin/env bash
# Builds a wheel that carries its libraries: scripts/wheel.sh [FOLDER], by default build/wheel.
set -euo pipefail
source "$(dirname "$0")/common.sh"
folder=${1:-$build/wheel}
tools=$build/wheel-venv
plain=$(mktemp -d)
trap 'rm -rf "$plain"' EXIT

install_libraries
python_environment "$tools" "$root/scripts/wheel-requirements.txt"
echo "Building the wheel. This takes some minutes." >&2
"$tools/bin/pip" wheel --quiet --disable-pip-version-check --no-deps --wheel-dir "$plain" "$root"
# Only the optional modules link these, and they have to be the machine's own.
PATH=$tools/bin:$PATH auditwheel repair --wheel-dir "$folder" --exclude 'libmpi*' --exclude 'libcublas*' \
  --exclude 'libcuda*' "$plain"/*.whl
