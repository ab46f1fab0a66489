# shellcheck shell=bash
source tools/scripts/common.sh

install_from_npm tests/daemon/sparkplug/npm build/sparkplug
prepare_tests build
compile build daemon_sparkplug_test
PATINA_SPARKPLUG_PEERS=$PWD/build/sparkplug build/test-bin/daemon_sparkplug_test \
  --gtest_filter='SparkplugPeers.*' "$@"
