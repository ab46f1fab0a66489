# shellcheck shell=bash
# Writes build/package/patina_VERSION_ARCHITECTURE.deb. If PATINA_BUILD names a folder that has
# been built for this machine, that is packaged as it is.
source tools/scripts/cross.sh
source tools/scripts/manuals.sh

host=$(dpkg --print-architecture)
architecture=${1:-$host}
[[ $architecture == "$host" || $architecture == arm64 ]] || fail "Usage: tools/dev package [arm64]"
need dpkg-dev lintian
umask 022
SOURCE_DATE_EPOCH=${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct 2>/dev/null || date +%s)}
export SOURCE_DATE_EPOCH TZ=UTC

[[ -n ${PATINA_BUILD:-} ]] || build_programs
built=${PATINA_BUILD:-build}
PATH=$(realpath "$built/bin"):$PATH
version=$(patina_version)
shlibdeps_options=()
if [[ $architecture != "$host" ]]; then
  configure_arm64 -DPATINA_TESTS=OFF
  compile build/arm64 patinad patina
  built=build/arm64
  shlibdeps_options=(-L"$sysroot/shlibs" -l"$sysroot"{/usr,}/lib/aarch64-linux-gnu)
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/debian/patina

put() { install -D -m "${2:-644}" /dev/stdin "$root/$1"; }

lay_out_files() {
  DESTDIR=$root cmake --install "$built" --prefix /usr --component programs --strip >/dev/null
  put lib/systemd/system/patinad.service <systemd/patinad.service
  packaged_configuration | put etc/patina/patina.toml
  patina_page | gzip -9n | put usr/share/man/man1/patina.1.gz
  configuration_page | gzip -9n | put usr/share/man/man5/patina.toml.5.gz
  patinad_page | gzip -9n | put usr/share/man/man8/patinad.8.gz
  put usr/share/bash-completion/completions/patina <deploy/debian/completion.sh
  ln -s patina "$root/usr/share/bash-completion/completions/patinad"
  put usr/share/doc/patina/copyright <deploy/debian/copyright
  printf 'patina (%s) bookworm; urgency=medium\n\n  * Patina %s.\n\n -- %s  %s\n' "$version" \
    "$version" "$(sed -n 's/^Maintainer: //p' deploy/debian/control)" \
    "$(date -R -d "@$SOURCE_DATE_EPOCH")" | gzip -9n | put usr/share/doc/patina/changelog.gz
}

needed_libraries() (
  cd "$work"
  : >debian/control
  DEB_HOST_ARCH=$architecture dpkg-shlibdeps -O --warnings=0 "${shlibdeps_options[@]}" \
    "$root"/usr/bin/* | sed 's/^shlibs:Depends=//'
)

describe_package() {
  local script libraries size
  size=$(du -sk --apparent-size "$root" | cut -f 1)
  for script in postinst prerm postrm; do
    put "DEBIAN/$script" 755 <"deploy/debian/$script.sh"
  done
  echo /etc/patina/patina.toml | put DEBIAN/conffiles
  (cd "$root" && find lib usr -type f -print0 | sort -z | xargs -0 md5sum) | put DEBIAN/md5sums
  libraries=$(needed_libraries)
  sed "s/@VERSION@/$version/; s/@ARCHITECTURE@/$architecture/; s/@SIZE@/$size/
       s/@LIBRARIES@/$libraries/" deploy/debian/control | put DEBIAN/control
}

lay_out_files
describe_package
package=build/package/patina_${version}_$architecture.deb
mkdir -p build/package
rm -f build/package/patina_*_"$architecture".deb
dpkg-deb --root-owner-group --build "$root" "$package" >/dev/null
lintian --allow-root --fail-on error "$package" >&2
echo "$package"
