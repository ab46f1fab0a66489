# shellcheck shell=bash
source tools/scripts/common.sh

prepare_tests build/tsan -DPATINA_SANITIZE=thread -DPATINA_WERROR=OFF
tests=(daemon_{flow,faults,broker,pacing}_test http_test platform_test recording_test)
compile build/tsan "${tests[@]}"
# Paho unlocks a mutex that it has not locked, each time that it starts.
export TSAN_OPTIONS="halt_on_error=1 report_mutex_bugs=0 suppressions=$PWD/tests/daemon/tsan.supp"
run_tests build/tsan --label-regex "^($(IFS='|' && echo "${tests[*]}"))\$" "$@"
