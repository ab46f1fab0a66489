# shellcheck shell=bash
source tools/scripts/common.sh

prepare_tests build
compile build daemon_faults_test
PATINA_KILLS=100 build/test-bin/daemon_faults_test --gtest_filter='*Kill*'
