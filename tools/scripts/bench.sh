# shellcheck shell=bash
source tools/scripts/common.sh

need "${build_packages[@]}" libbenchmark-dev mosquitto mosquitto-clients \
  python3-numpy python3-paho-mqtt time
configure build -DPATINA_TESTS=OFF -DPATINA_BENCHMARKS=ON
compile build

filter=${1:-}
for program in build/bench-bin/*"$filter"*; do
  [[ -x $program ]] || continue
  # The accuracy studies take minutes, so they run only when a filter picks their program.
  "$program" --benchmark_filter="$([[ -n $filter ]] && echo all || echo '-[Ss]tudy')" 2>/dev/null
done
/usr/bin/python3 tools/bench/process/main.py build "$filter"
