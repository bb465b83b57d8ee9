# Shared by the scripts: where things are, and installing what is missing. Progress goes to stderr.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=$root/build
venv=$build/venv
jobs=$(nproc)

# Installs the Debian packages that are missing. Fails quietly where there is no apt or no right to use it.
apt_install() {
  command -v apt-get >/dev/null || return 1
  local missing=() as_root=()
  for package in "$@"; do
    dpkg-query -W -f='${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)); then
    as_root=(sudo)
    [[ -t 0 ]] || as_root+=(-n)
  fi
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2 &&
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

install_libraries() {
  apt_install g++ cmake ninja-build libeigen3-dev libfmt-dev nlohmann-json3-dev libcli11-dev libsqlite3-dev \
    libzip-dev libexpat1-dev libutf8proc-dev libxlsxwriter-dev libcpp-httplib-dev pkgconf libjs-three \
    coinor-libclp-dev coinor-libcbc-dev ||
    echo "System packages could not be installed: CMake downloads pinned releases of those it does not find." >&2
}

# python_environment FOLDER REQUIREMENTS [PYTHON]
python_environment() {
  cmp -s "$2" "$1/requirements.txt" && return
  apt_install python3 python3-venv python3-dev || true
  "${3:-python3}" -m venv "$1"
  "$1/bin/pip" install --quiet --disable-pip-version-check -r "$2" >&2
  cp "$2" "$1/requirements.txt"
}

# configure FOLDER [CMAKE OPTIONS]
configure() {
  local folder=$1 first_time=()
  shift
  if [[ ! -f $folder/CMakeCache.txt ]] && command -v ninja >/dev/null; then first_time=(-G Ninja); fi
  cmake -S "$root" -B "$folder" --log-level=WARNING "${first_time[@]}" "$@" >/dev/null
}
