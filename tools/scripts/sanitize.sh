# shellcheck shell=bash
source tools/scripts/common.sh

prepare_tests build/sanitize -DPATINA_SANITIZE=address,undefined -DPATINA_WERROR=OFF
compile build/sanitize
UBSAN_OPTIONS=print_stacktrace=1 run_tests build/sanitize "$@"
