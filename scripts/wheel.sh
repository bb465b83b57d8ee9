#!/usr/bin/env bash
# Builds a wheel that carries its libraries: scripts/wheel.sh [FOLDER], by default build/wheel.
set -euo pipefail
source "$(dirname "$0")/common.sh"
folder=$(realpath -m "${1:-$build/wheel}")
mkdir -p "$folder"
tools=$build/wheel-venv
plain=$(mktemp -d)
trap 'rm -rf "$plain"' EXIT

install_libraries
python_environment "$tools" "$root/scripts/wheel-requirements.txt"
echo "Building the wheel. This takes some minutes." >&2
"$tools/bin/pip" wheel --quiet --disable-pip-version-check --no-deps --wheel-dir "$plain" "$root"
# Only the optional modules link these, and they have to be the machine's own.
PATH=$tools/bin:$PATH auditwheel repair --wheel-dir "$plain/repaired" --exclude 'libmpi*' --exclude 'libcublas*' \
  --exclude 'libcuda*' "$plain"/*.whl

# auditwheel adds a hash to the name of each library that it copies in, as in libClp-0123abcd.so.1.14.6.
"$tools/bin/wheel" unpack --dest "$plain/open" "$plain"/repaired/*.whl >/dev/null
cd "$plain"/open/*
for bundled in trimpack.libs/*; do
  library=$(basename "$bundled" | sed -E 's/-[0-9a-f]{8}\.so/.so/')
  package=$(dpkg-query --search "*/$library" | sed -n '1s/:.*//p')
  [[ -n $package ]] || { echo "No Debian package has $library, so its licence is unknown." >&2; exit 1; }
  install -D -m 644 "/usr/share/doc/$package/copyright" "trimpack/licenses/$package/copyright"
  dpkg-query --show --showformat="$(basename "$bundled") \${Package} \${Version}\n" "$package" >>trimpack/licenses/bundled.txt
done
# Debian's copyright files point to these for the full texts.
grep -rohE '/usr/share/common-licenses/[A-Za-z0-9.-]*[A-Za-z0-9]' trimpack/licenses | sort -u | while read -r text; do
  [[ ! -f $text ]] || install -D -m 644 -t trimpack/licenses/common "$text"
done
"$tools/bin/wheel" pack --dest-dir "$folder" . >&2
