# shellcheck shell=bash
source tools/scripts/common.sh

need "${build_packages[@]}" "${test_packages[@]}" libbenchmark-dev clang-format-16 clang-tidy-16 \
  eslint flake8 mypy python3-numpy shellcheck

sources() { find core daemon deploy proto systemd tests tools -type f "$@" -print0; }

say "clang-format"
sources \( -name '*.h' -o -name '*.cpp' -o -name '*.proto' \) |
  xargs -0 clang-format-16 --dry-run --Werror

say "mutexes"
if grep -rnE 'std::[a-z_]*mutex\b' core daemon tests tools --exclude=mutex.h; then
  fail "Use core/base/mutex.h, whose locks clang-tidy can check."
fi

say "shellcheck"
{
  sources -name '*.sh'
  printf '%s\0' tools/dev .ci/run
} | xargs -0 shellcheck --external-sources

say "eslint"
sources -name '*.js' | NODE_PATH=/usr/share/nodejs xargs -0 /usr/bin/eslint --format unix --max-warnings 0

say "flake8, mypy"
sources -name '*.py' | xargs -0 -r /usr/bin/flake8 --max-line-length 100
sources -name '*.py' | xargs -0 -r /usr/bin/mypy --strict --ignore-missing-imports --cache-dir build/mypy

say "clang-tidy"
configure build/lint -DPATINA_TESTS=ON -DPATINA_BENCHMARKS=ON -DPATINA_FUZZERS=ON -DPATINA_WERROR=OFF
compile build/lint proto/patina/v1/{inputs,outputs}.pb.h proto/sparkplug/sparkplug_b.pb.h
sed -n 's/^ *"file": "\(.*\)",\?$/\1/p' build/lint/compile_commands.json | grep -v '/proto/' |
  xargs -d '\n' -P "$(job_count)" -n 1 clang-tidy-16 --quiet -p build/lint --config-file=.clang-tidy \
    --header-filter="^$PWD/(core|daemon|tests|tools)/" --extra-arg=-fno-caret-diagnostics
