# shellcheck shell=bash
# Tries the package, an upgrade to it, or a fresh clone, in a Debian 12 root that holds nothing else.
source tools/scripts/common.sh

first_release=07e4edb
what=${1:-}
[[ $what =~ ^(package|upgrade|clone)$ ]] ||
  fail "Usage: tools/dev clean-root package | upgrade [COMMIT] | clone [COMMIT]"
((EUID == 0)) || fail "This makes mounts and namespaces, so it needs root."
is_debian_12 || fail "This takes its mirror from apt, so it needs Debian 12."
need debootstrap git

root=$(mktemp -d /var/tmp/patina-root.XXXXXX)
trap 'rm -rf --one-file-system "$root" "$root.img"' EXIT
chmod 755 "$root"

# Mounts and processes made in here are seen by nobody else, and end with the command.
isolated() { unshare --mount --propagation private --pid --fork --kill-child "$@"; }

make_root() {
  local mirror proxy=${http_proxy:-}
  # shellcheck disable=SC2016
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Codename: bookworm' 'Origin: Debian' | sed -n 1p)
  [[ -n $mirror ]] || fail "apt knows no mirror of Debian 12. Run apt-get update."
  eval "$(apt-config shell proxy Acquire::http::Proxy)"
  say "Making a Debian 12 root in $root"
  http_proxy=$proxy isolated debootstrap --variant=minbase bookworm "$root" "$mirror" >/dev/null
  cp /etc/hosts "$root/etc/hosts"
  printf 'APT::Get::Assume-Yes "true";\nDpkg::Use-Pty "false";\nAcquire::http::Proxy "%s";\n' "$proxy" \
    >"$root/etc/apt/apt.conf.d/clean-root"
  echo force-unsafe-io >"$root/etc/dpkg/dpkg.cfg.d/clean-root"
  inside 'apt-get update -qq'
}

# inside SCRIPT [CCACHE_FOLDER]
inside() {
  # shellcheck disable=SC2016
  isolated bash -euc '
    mount --bind "$0" "$0"
    mount -t proc proc "$0/proc"
    mount -t tmpfs tmpfs "$0/dev/shm"
    [[ -z $2 ]] || mount --mkdir --bind "$2" "$0/root/.cache/ccache"
    chroot "$0" env -i HOME=/root LANG=C.UTF-8 DEBIAN_FRONTEND=noninteractive \
      PATH=/usr/sbin:/usr/bin bash -euo pipefail -c "cd; $1"' "$root" "$1" "${2:-}" </dev/null
}

# Starts the root as an emulated machine with no network, so that its servers can take their usual
# ports. What it prints comes out here.
boot() {
  mke2fs -q -t ext4 -d "$root" "$root.img" 3G >&2
  timeout 1h qemu-system-x86_64 -accel tcg -smp 2 -m 1G -nic none -no-reboot \
    -display none -serial stdio \
    -drive "file=$root.img,format=raw,if=virtio,cache=unsafe" \
    -kernel "$root/vmlinuz" -initrd "$root/initrd.img" \
    -append 'root=/dev/vda rw console=ttyS0 quiet panic=-1 systemd.mask=serial-getty@ttyS0.service systemd.wants=trial.service' \
    </dev/null
}

# A page's sh blocks, as one script. apt's lists have been fetched already.
commands_of() { awk '/^```/ { on = /sh$/; next } on && !/^apt-get update/' "$@"; }

try_package() {
  local package log=${PATINA_DATA:-}/acuity/Acuity_LS_00833_20250226_102627.csv
  [[ -f $log ]] || fail "PATINA_DATA must point to the reference data."
  [[ $(uname -m) == x86_64 ]] || fail "This boots an x86-64 machine, so it needs one to make it on."
  need e2fsprogs qemu-system-x86
  package=$(bash tools/scripts/package.sh)
  make_root
  cp "$package" tools/scripts/clean-root/*.sh "$root/root/"
  cp "$log" "$root/root/acuity.csv"
  commands_of docs/guide.md docs/deployment.md >"$root/root/manual.sh"
  cp tools/scripts/clean-root/trial.service "$root/etc/systemd/system/"
  echo gateway >"$root/etc/hostname"

  inside 'apt-get install -qq --no-install-recommends dbus linux-image-cloud-amd64 systemd-sysv >/dev/null
    apt-get install -qq --download-only ./patina_*.deb mosquitto mosquitto-clients curl'
  boot | tee "$root/console"
  grep -q '^Every trial passed' "$root/console" || fail "A trial failed."
  say "The package works under systemd in a clean root, and so do the manual's commands."
}

# Builds the package of an earlier commit with that commit's own scripts, and prints its path.
package_of() {
  local folder
  folder=$PWD/build/release-$(git rev-parse --short "$1^{commit}")
  if ! compgen -G "$folder/build/package/*.deb" >/dev/null; then
    mkdir -p "$folder"
    git archive "$1" | tar -x -C "$folder"
    env -u PATINA_BUILD "$folder/tools/dev" package >/dev/null
  fi
  compgen -G "$folder/build/package/*.deb"
}

try_upgrade() {
  local old new
  old=$(package_of "${1:-$first_release}")
  new=$(bash tools/scripts/package.sh)
  make_root
  cp "$old" "$root/root/old.deb"
  cp "$new" "$root/root/new.deb"
  cp tools/scripts/{installed_gateway,measurements,upgrade_trial}.py "$root/root/"
  printf '#!/bin/sh\nexit 101\n' | install -m 755 /dev/stdin "$root/usr/sbin/policy-rc.d"
  inside 'apt-get install -qq --no-install-recommends ./old.deb mosquitto mosquitto-clients python3 >/dev/null
    python3 upgrade_trial.py apt-get install -qq --reinstall --no-install-recommends ./new.deb'
}

try_clone() {
  local cache
  cache=$(ccache --get-config cache_dir 2>/dev/null) || true
  make_root
  git init -q --bare --initial-branch main "$root/srv/patina.git"
  git push -q "$root/srv/patina.git" "$(git rev-parse "${1:-HEAD}^{commit}"):refs/heads/main"
  mkdir -p "$root/root/.config/ccache"
  # Or the smaller default would trim the host's cache.
  [[ -z $cache ]] || echo "max_size = $(ccache --get-config max_size)" >"$root/root/.config/ccache/ccache.conf"
  # At the path that this checkout has outside, so that the cache's entries fit.
  inside "apt-get install -qq --no-install-recommends git >/dev/null
    git clone -q file:///srv/patina.git ${PWD@Q}; cd ${PWD@Q}; tools/dev demo; tools/dev test" "$cache"
  say "A fresh clone passes tools/dev demo and tools/dev test in a clean root."
}

"try_$what" "${@:2}"
