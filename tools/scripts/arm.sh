# shellcheck shell=bash
# Cross-builds for arm64, runs the core tests under qemu, and compares forecasts with this
# machine's. If PATINA_BUILD names a folder that has been built for this machine, that is used.
source tools/scripts/cross.sh

need python3
[[ -n ${PATINA_BUILD:-} ]] || build_programs

# Tests that start other programs are left out, since qemu does not follow them.
mapfile -t tests < <(find tests/core -name CMakeLists.txt -exec grep -ZL PROGRAMS {} + |
  xargs -0 sed -n 's/^patina_test(\([a-z_0-9]*\).*/\1/p')
configure_arm64 -DPATINA_TESTS=ON
compile build/arm64 patinad patina "${tests[@]}"

python3 tools/scripts/compare_builds.py "${PATINA_BUILD:-build}/bin/patina" \
  qemu-aarch64 -L "$sysroot" build/arm64/bin/patina
run_tests build/arm64 --label-regex "^($(IFS='|' && echo "${tests[*]}"))\$" "$@"
