#!/usr/bin/env bash
# Formatting and static checks, on the build that scripts/test.sh has configured. --fix reformats instead.
set -euo pipefail
source "$(dirname "$0")/common.sh"
cd "$root"

apt_install clang-format-19 clang-tidy-19 libomp-19-dev
python_environment "$venv" tests/requirements.txt
mapfile -t sources < <(git ls-files --cached --others --exclude-standard '*.cpp' '*.hpp' '*.cu')
if [[ ${1:-} == --fix ]]; then
  clang-format-19 -i "${sources[@]}"
  "$venv/bin/ruff" format --quiet
  exec "$venv/bin/ruff" check --fix --quiet
fi

clang-format-19 --dry-run --Werror "${sources[@]}"
"$venv/bin/ruff" check
"$venv/bin/ruff" format --check
"$venv/bin/mypy"

# Debian's ESLint is too old to read the scripts.
command -v micromamba >/dev/null || { echo "The checks of JavaScript need micromamba, which is not installed." >&2; exit 1; }
[[ -x $build/node/bin/eslint ]] || micromamba create -q -y -p "$build/node" -c conda-forge eslint=10.1 typescript=5.9 >&2
micromamba run -p "$build/node" eslint src
micromamba run -p "$build/node" tsc -p jsconfig.json

# The unity files take in every source of ours, and the stand-in's build takes in the .cu files.
# A file that two targets compile is checked once.
mkdir -p "$build/tidy"
"$venv/bin/python" - "$build" <<'PYTHON' |
import json, pathlib, sys

build = pathlib.Path(sys.argv[1])
commands = {entry["file"]: entry for entry in json.loads((build / "compile_commands.json").read_text())}
ours = {path: entry for path, entry in commands.items()
        if not path.endswith((".cu", "embedded.cpp")) and "nanobind/" not in path and "nanobind-static" not in path}
(build / "tidy/compile_commands.json").write_text(json.dumps(list(ours.values())))
print(*sorted(ours, key=lambda path: "Unity" not in path), sep="\n")
PYTHON
  xargs -d '\n' -P "$jobs" -n 1 clang-tidy-19 -p "$build/tidy" --quiet --extra-arg=-Wno-error --config-file="$root/.clang-tidy"
