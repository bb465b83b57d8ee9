#!/usr/bin/env bash
# Builds the .deb and the wheel from the last commit, installs with pip from git, and runs the main job from
# each outside the checkout: once with the CUDA toolkit in view, and once without. It installs and removes the .deb.
#   scripts/check_packages.sh [with] [without]
set -euo pipefail
source "$(dirname "$0")/common.sh"
(($# > 0)) || set -- with without
install_libraries
apt_install python3-venv python3-dev dpkg-dev file git
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
as_root=()
((EUID == 0)) || as_root=(sudo)

main_job() {
  echo "== $1"
  "${@:2}" solve "$work/source/examples/relief-flight.csv" --hold c-130 --starts 2 -o plan.json --report report.html
  python3 "$root/scripts/check_serve.py" "${@:2}"
}

# python_job LABEL WHAT_TO_INSTALL
python_job() {
  python3 -m venv --clear venv
  venv/bin/pip install --quiet --disable-pip-version-check "$2"
  main_job "$1" venv/bin/trimpack
  venv/bin/python -c "import trimpack; assert trimpack.solve('source/examples/relief-flight.csv', hold='c-130', starts=2).complete"
  find venv -name 'trimpack_*.so' -printf 'module %f\n'
}

check() {
  cd "$work"
  rm -rf ./*
  git clone --quiet "$root" source
  cmake -S source -B build -G Ninja --log-level=WARNING >/dev/null
  cmake --build build >/dev/null
  cmake --install build --prefix "$work/prefix" >/dev/null
  cmake -S source/examples/cpp -B example -DCMAKE_PREFIX_PATH="$work/prefix" >/dev/null
  cmake --build example >/dev/null
  main_job "installed package, $1 the toolkit" prefix/bin/trimpack
  example/pack

  (cd build && cpack >/dev/null)
  "${as_root[@]}" apt-get install -y -qq --no-install-recommends ./build/trimpack_*.deb >/dev/null
  dpkg-query -W -f='Depends: ${Depends}\n' trimpack
  main_job ".deb, $1 the toolkit" /usr/bin/trimpack
  "${as_root[@]}" apt-get remove -y -qq trimpack >/dev/null

  source/scripts/wheel.sh "$work/dist"
  source/scripts/check_wheel.sh dist/trimpack-*.whl
  python_job "wheel, $1 the toolkit" dist/trimpack-*.whl
  python_job "pip from git, $1 the toolkit" "git+file://$work/source"
}

for view in "$@"; do
  (
    if [[ $view == without ]]; then
      # CMake looks in the toolkit's usual place whatever the PATH is, unless it is told of a compiler.
      export CUDACXX=/bin/false
      unset LD_LIBRARY_PATH
    fi
    check "$view"
  )
done
