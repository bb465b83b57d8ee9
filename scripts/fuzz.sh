#!/usr/bin/env bash
# Runs the readers under libFuzzer with AddressSanitizer and UBSan: scripts/fuzz.sh [INPUTS [xls|ods]]
# With a format, every input is read as that.
set -euo pipefail
source "$(dirname "$0")/common.sh"
folder=$build/fuzz

install_libraries
apt_install clang-19 libclang-rt-19-dev libomp-19-dev unzip
configure "$folder" -DCMAKE_CXX_COMPILER=clang++-19 -DTRIMPACK_CUDA=OFF -DTRIMPACK_MPI=OFF -DTRIMPACK_FUZZ=ON \
  -DTRIMPACK_SANITIZE=address,undefined,fuzzer-no-link -DCMAKE_BUILD_TYPE=Sanitize -DCMAKE_CXX_FLAGS='-O2 -g1 -w -fno-sanitize-coverage=trace-cmp'
cmake --build "$folder" --parallel "$jobs" --target fuzz_readers

export TRIMPACK_FUZZ_FORMAT=${2:-all}
corpus=$folder/corpus-$TRIMPACK_FUZZ_FORMAT
mkdir -p "$corpus" "$folder/books"
cd "$folder"
python_environment "$venv" "$root/tests/requirements.txt"
PYTHONPATH=$root/tests/cli "$venv/bin/python" "$root/tests/fuzz/write_seeds.py" books
[[ $TRIMPACK_FUZZ_FORMAT == ods ]] || cp books/*.xls "$corpus"
# parts BOOK PART...
parts() {
  for part in "${@:2}"; do
    { unzip -p "$1" "$part" 2>/dev/null || true; } | sed -E 's/ xmlns(:\w+)?="[^"]*"//g; s/(table|office|text)://g'
    printf '\f'
  done >"$corpus/$(basename "$1").parts"
}
[[ $TRIMPACK_FUZZ_FORMAT == xls ]] || for book in books/*.ods; do parts "$book" content.xml; done
if [[ $TRIMPACK_FUZZ_FORMAT == all ]]; then
  cp "$root"/tests/cases/manifests/*.{csv,xlsx} "$root"/examples/{*.csv,freighter.json,five-boxes.json} "$root"/tests/{fuzz/seeds,cases/shipments}/* "$corpus"
  for book in "$root"/tests/cases/manifests/*.xlsx; do
    parts "$book" xl/{worksheets/sheet1.xml,sharedStrings.xml,styles.xml,workbook.xml,_rels/workbook.xml.rels}
  done
fi
# Tracing comparisons would find these words too, at several times the cost.
grep -ohP '"[\w .#/-]+"' "$root"/data/languages/en.json "$root"/src/io/{problem_read.cpp,aircraft_json.cpp,plan_json.cpp,workbook/*.cpp} | sort -u >words.dict
# Recording where each allocation was made takes much of the time. Run a finding again without this to see it.
export ASAN_OPTIONS=malloc_context_size=0:quarantine_size_mb=16
exec ./fuzz_readers -runs="${1:-1000000}" -max_len=8192 -timeout=10 -dict=words.dict "$corpus"
