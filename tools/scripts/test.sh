# shellcheck shell=bash
source tools/scripts/common.sh

prepare_tests build
compile build
run_tests build "$@"
