#!/usr/bin/env bash
# Runs the readers under libFuzzer with AddressSanitizer and UBSan: scripts/fuzz.sh [SECONDS]
set -euo pipefail
source "$(dirname "$0")/common.sh"
folder=$build/fuzz

install_libraries
apt_install clang-19 libclang-rt-19-dev libomp-19-dev unzip
configure "$folder" -DCMAKE_CXX_COMPILER=clang++-19 -DTRIMPACK_CUDA=OFF -DTRIMPACK_MPI=OFF -DTRIMPACK_FUZZ=ON \
  -DTRIMPACK_SANITIZE=address,undefined,fuzzer-no-link -DCMAKE_BUILD_TYPE=Sanitize -DCMAKE_CXX_FLAGS='-O1 -g1 -w'
cmake --build "$folder" --parallel "$jobs" --target fuzz_readers

mkdir -p "$folder/corpus"
cd "$folder"
cp "$root"/examples/*.{csv,json,xlsx} "$root"/tests/fuzz/seeds/* corpus/
for part in worksheets/sheet1.xml sharedStrings.xml styles.xml workbook.xml _rels/workbook.xml.rels; do
  unzip -p "$root/examples/relief-flight.xlsx" "xl/$part" || true
  printf '\f'
done >corpus/workbook-parts
exec ./fuzz_readers -max_total_time="${1:-600}" -max_len=16384 -timeout=10 corpus
