#!/usr/bin/env bash
# Builds with none of the installed libraries but Cbc and zlib, and runs the main job: scripts/check_fallback.sh [MIRROR]
# Without a folder of the pinned releases, it makes one from Debian's sources, whose versions are close to them.
set -euo pipefail
source "$(dirname "$0")/common.sh"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
install_libraries

# pack NAME FOLDER
pack() { tar -cf "$mirror/$1.archive" "$2"; }

make_mirror() {
  apt_install tcl make
  mkdir -p "$mirror" "$work/sources/lists/partial"
  cd "$work/sources"
  sed 's/^Types: deb$/Types: deb-src/' /etc/apt/sources.list.d/debian.sources >sources.sources
  local apt=(apt-get -qq -o Dir::Etc::sourcelist=/dev/null -o Dir::Etc::sourceparts="$PWD" -o Dir::State::lists="$PWD/lists")
  "${apt[@]}" update
  for pair in eigen3:eigen3 nlohmann_json:nlohmann-json3 cli11:cli11 fmt:fmtlib expat:expat libzip:libzip \
    utf8proc:utf8proc xlsxwriter:libxlsxwriter httplib:cpp-httplib sqlite:sqlite3; do
    # Only the upstream archive is needed, and a mirror may lack Debian's own parts.
    "${apt[@]}" source --download-only "${pair#*:}" >/dev/null 2>&1 || true
    cp "${pair#*:}"_*.orig.tar.?z* "$mirror/${pair%:*}.archive" 2>/dev/null ||
      cp "${pair#*:}"_*.orig.tar.bz2 "$mirror/${pair%:*}.archive"
  done
  mkdir -p sqlite amalgamation three/build three/examples/js/controls
  tar -xf "$mirror/sqlite.archive" -C sqlite --strip-components=1
  (cd sqlite && ./configure --disable-tcl && make sqlite3.c) >/dev/null
  cp sqlite/sqlite3.[ch] amalgamation
  pack sqlite amalgamation
  cp /usr/share/javascript/three/three.min.js three/build
  cp /usr/share/javascript/three/examples/js/controls/OrbitControls.js three/examples/js/controls
  pack three three
}

mirror=$(realpath "${1:-$work/mirror}")
(($# > 0)) || make_mirror
cd "$work"
configure build -DTRIMPACK_SYSTEM_LIBRARIES=OFF -DTRIMPACK_MIRROR="$mirror" -DTRIMPACK_CUDA=OFF -DTRIMPACK_MPI=OFF
cmake --build build --parallel "$jobs" --target program
if readelf -d build/trimpack | grep -E 'lib(cpp-httplib|expat|fmt|sqlite3|utf8proc|xlsxwriter|zip)\.'; then
  echo "Installed libraries were linked." >&2
  exit 1
fi
build/trimpack solve "$root/examples/relief-flight.xlsx" --hold c-130 --starts 2 --store run.db --report report.html -o plan.xlsx
build/trimpack stats run.db
