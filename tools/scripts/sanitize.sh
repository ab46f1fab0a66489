# shellcheck shell=bash
source tools/scripts/common.sh

prepare_tests build/sanitize -DPATINA_SANITIZE=address,undefined -DPATINA_WERROR=OFF
compile build/sanitize
export UBSAN_OPTIONS=print_stacktrace=1
export LSAN_OPTIONS="suppressions=$PWD/tests/daemon/lsan.supp:print_suppressions=0"
run_tests build/sanitize "$@"
