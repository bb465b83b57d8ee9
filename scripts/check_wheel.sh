#!/usr/bin/env bash
# Runs the main job from a wheel in a root that has only the C and C++ runtimes, and then Python:
#   scripts/check_wheel.sh WHEEL
set -euo pipefail
source "$(dirname "$0")/common.sh"
jail=$(mktemp -d)
trap 'rm -rf "$jail"' EXIT
enter=(chroot "$jail")
((EUID == 0)) || enter=(unshare --map-root-user "${enter[@]}")

# Copies files to the same paths in the root, with the libraries that they link.
admit() {
  { printf '%s\n' "$@"; ldd "$@" | grep -oP '(=> |^\s+)\K/\S+'; } | sort -u | xargs cp -Ln --parents -t "$jail"
}

python3 -m pip install --quiet --disable-pip-version-check --target "$jail/site" "$1"
licences=$jail/site/trimpack/licenses
grep -q 'CC BY 4.0' "$licences/NOTICE.md"
for library in "$jail"/site/trimpack.libs/*; do
  package=$(awk -v name="$(basename "$library")" '$1 == name { print $2 }' "$licences/bundled.txt")
  [[ -s $licences/$package/copyright ]] || { echo "The wheel has no licence for $library." >&2; exit 1; }
done
mkdir "$jail/tmp" "$jail/dev"
cp "$root/examples/relief-flight.xlsx" "$root/examples/two-stop-flight.csv" "$jail"
for library in libstdc++.so.6 libz.so.1 libpthread.so.0 libdl.so.2 librt.so.1; do
  admit "$(realpath -s "$(g++ -print-file-name=$library | sed 's#.*/\.\./#/usr/lib/#')")"
done
# Its code pages are part of glibc.
cp -r --parents "$(realpath "$(g++ -print-file-name=gconv)")" "$jail"
# The loader finds a program's own libraries by /proc/self/exe, and this root has no /proc.
LD_ORIGIN_PATH=/site/trimpack/bin "${enter[@]}" /site/trimpack/bin/trimpack solve relief-flight.xlsx --hold c-130 \
  --starts 2 -o plan.json --store run.db --report report.html
LD_ORIGIN_PATH=/site/trimpack/bin python3 "$root/scripts/check_serve.py" "${enter[@]}" /site/trimpack/bin/trimpack

python=$(python3 -c 'import os, sys; print(os.path.realpath(sys.executable))')
library=$(python3 -c 'import sysconfig; print(sysconfig.get_path("stdlib"))')
admit "$python" $(find "$library" -name '_ctypes.*.so')
tar -cf - --exclude=site-packages --exclude=test --exclude=__pycache__ --exclude='config-*' -P "$library" |
  tar -xf - -C "$jail" 2>/dev/null
if find "$jail" -path "$jail/site" -prune -o -print | grep -E 'lib(Cbc|Clp|cpp-httplib|fmt|gomp|sqlite3|utf8proc|xlsxwriter|zip)\.'; then
  echo "The root has libraries that the wheel should bring." >&2
  exit 1
fi
PYTHONPATH=/site "${enter[@]}" "$python" -c "
import trimpack
plan = trimpack.solve('two-stop-flight.csv', aircraft='md-11f', legs='64t,25t', starts=2)
plan.save('flight.html')
print(plan)
assert plan.complete and plan.optima"
