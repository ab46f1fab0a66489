# shellcheck shell=bash
source tools/scripts/common.sh

prepare_tests build/tsan -DPATINA_SANITIZE=thread -DPATINA_WERROR=OFF
compile build/tsan tests/daemon/flow/all tests/daemon/faults/all tests/daemon/http/all
export TSAN_OPTIONS="halt_on_error=1 suppressions=$PWD/tests/daemon/tsan.supp"
run_tests build/tsan --label-regex '^daemon_(flow|faults|http)_test$' "$@"
