# shellcheck shell=bash
# What the commands of tools/dev share. They run from the top of the checkout.
set -euo pipefail

build_packages=(
  ccache cmake g++ ninja-build pkg-config protobuf-compiler tzdata
  libboost-dev libcli11-dev libeigen3-dev libexpat1-dev libfast-float-dev libfmt-dev
  libfreexl-dev libhowardhinnant-date-dev libnlopt-dev libpaho-mqtt-dev libpaho-mqttpp-dev
  libprotobuf-dev libsimdjson-dev libsqlite3-dev libssl-dev libsystemd-dev libtomlplusplus-dev
  libzip-dev zlib1g-dev
)
test_packages=(
  chromium libgmock-dev libgtest-dev librapidcheck-dev mosquitto mosquitto-clients openssl
  prometheus systemd
)

say() { printf '%s\n' "$*" >&2; }

fail() {
  say "$*"
  exit 1
}

is_debian_12() { grep -qs '^12\b' /etc/debian_version; }

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Installs those of the named Debian packages that are missing. Elsewhere it only names them.
need() {
  local package missing=()
  for package in "$@"; do
    [[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  if ! is_debian_12; then
    say "This is not Debian 12, so nothing is installed for you. If the next step fails, install"
    say "what your system calls these Debian packages: ${missing[*]}"
    return 0
  fi
  ((EUID == 0)) || command -v sudo >/dev/null ||
    fail "As root, run: apt-get install --no-install-recommends ${missing[*]}"
  say "Installing: ${missing[*]}"
  waiting_for_apt as_root env LC_ALL=C apt-get update -qq
  waiting_for_apt install_packages "${missing[@]}"
}

# Copies a folder of scripts to another, and there installs the npm packages that it locks.
install_from_npm() {
  # Node.js from elsewhere brings its own npm, and Debian's package would conflict with it.
  command -v npm >/dev/null || need nodejs npm
  mkdir -p "$2"
  cp "$1"/*.js "$1"/package{,-lock}.json "$2"
  (cd "$2" && npm ci --ignore-scripts --no-audit --no-fund --loglevel=error)
}

# Runs a command again for as long as another apt run holds a lock that it needs, as one usually
# does just after booting. apt can itself wait for only one of its three locks.
waiting_for_apt() {
  local errors told='' give_up=$((SECONDS + 1800))
  until { errors=$("$@" 2>&1 >&3); } 3>&1; do
    [[ $errors == *'Could not get lock'* && $SECONDS -lt $give_up ]] || fail "$errors"
    [[ -n $told ]] || say "Another program is using apt. Waiting up to 30 minutes for it to finish."
    told=yes
    sleep 1
  done
  [[ -z $errors ]] || say "$errors"
}

# The tests start their own servers, so the packages' services are left stopped.
install_packages() (
  # The policy holds for every apt run, so it is not put in place while another is under way.
  as_root env LC_ALL=C apt-get check -qq || exit
  policy=/usr/sbin/policy-rc.d
  if [[ ! -e $policy ]]; then
    trap 'as_root rm -f "$policy"' EXIT
    printf '#!/bin/sh\nexit 101\n' | as_root install -m 755 /dev/stdin "$policy"
  fi
  as_root env LC_ALL=C DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq --no-install-recommends "$@" >/dev/null
)

# A compiler can take over a gigabyte, which a small board may have fewer of than cores.
job_count() {
  awk -v cores="$(nproc)" '/^MemTotal/ {
    fit = int($2 / 1500000); print (fit < 1 ? 1 : fit < cores ? fit : cores) }' /proc/meminfo
}

# configure FOLDER [CMAKE_OPTION...]. Each target is compiled as one file, in half the time.
configure() {
  local strict=OFF
  if is_debian_12; then strict=ON; fi
  cmake -S . -B "$1" -G Ninja --log-level=WARNING -DCMAKE_UNITY_BUILD=ON \
    -DCMAKE_UNITY_BUILD_BATCH_SIZE=0 -DPATINA_WERROR="$strict" "${@:2}" >/dev/null
}

# compile FOLDER [TARGET...]
compile() {
  CCACHE_BASEDIR=$PWD CCACHE_NOHASHDIR=1 ninja -C "$1" -j "$(job_count)" "${@:2}" >&2
}

build_programs() {
  need "${build_packages[@]}"
  configure build -DPATINA_TESTS=OFF -DPATINA_BENCHMARKS=OFF
  compile build patinad patina
}

# prepare_tests FOLDER [CMAKE_OPTION...]
prepare_tests() {
  need "${build_packages[@]}" "${test_packages[@]}"
  configure "$1" -DPATINA_TESTS=ON -DPATINA_BENCHMARKS=OFF "${@:2}"
}

# run_tests FOLDER [CTEST_OPTION...]
run_tests() {
  ctest --test-dir "$1" -j "$(nproc)" --output-on-failure --no-tests=error "${@:2}"
}
