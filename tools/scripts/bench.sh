# shellcheck shell=bash
source tools/scripts/common.sh

need "${build_packages[@]}" libbenchmark-dev mosquitto mosquitto-clients \
  python3-numpy python3-paho-mqtt time
configure build -DPATINA_TESTS=OFF -DPATINA_BENCHMARKS=ON
compile build

# Accuracy studies take minutes, and the method pages give the commands that run them.
studies='-study|detection|windows|coverage|table_1|planted_switch|undetected|costs|reference_fleets'
studies+='|^coating/|^metal/'
filter=${1:-}
for program in build/bench-bin/*"$filter"*; do
  if [[ -x $program ]]; then "$program" --benchmark_filter="$studies" 2>/dev/null; fi
done
/usr/bin/python3 tools/bench/process/main.py build "$filter"
