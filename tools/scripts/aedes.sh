# shellcheck shell=bash
source tools/scripts/common.sh

install_from_npm tests/daemon/aedes build/aedes
prepare_tests build
compile build daemon_flow_test
PATINA_AEDES=$PWD/build/aedes/broker.js build/test-bin/daemon_flow_test "$@"
