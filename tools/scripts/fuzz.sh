# shellcheck shell=bash
source tools/scripts/common.sh

seconds=${1:-600}
need "${build_packages[@]}" clang-16 libclang-rt-16-dev
configure build/fuzz -DCMAKE_C_COMPILER=clang-16 -DCMAKE_CXX_COMPILER=clang++-16 \
  -DPATINA_WERROR=OFF -DPATINA_TESTS=OFF -DPATINA_FUZZERS=ON -DPATINA_SANITIZE=address,undefined
compile build/fuzz fuzzers

# All at once. What each has learnt stays in its corpus for the next run.
declare -A running
for program in build/fuzz/fuzz-bin/*; do
  name=${program##*/}
  mkdir -p "build/fuzz/corpus/$name"
  mapfile -t seeds < <(find tests/fuzz -type d -path "*/seeds/$name")
  "$program" -max_total_time="$seconds" -max_len=8192 -timeout=60 -print_final_stats=1 \
    -artifact_prefix="build/fuzz/$name-" "build/fuzz/corpus/$name" "${seeds[@]}" \
    >"build/fuzz/$name.log" 2>&1 &
  running[$name]=$!
done

status=0
for name in "${!running[@]}"; do
  if wait "${running[$name]}"; then
    say "$name: $(grep '^Done' "build/fuzz/$name.log")"
  else
    say "$name found something: see build/fuzz/$name.log"
    status=1
  fi
done
exit "$status"
