#!/usr/bin/env bash
# Installs the compiler and libraries that building needs. run.sh and test.sh do this themselves.
set -euo pipefail
source "$(dirname "$0")/common.sh"
install_libraries
