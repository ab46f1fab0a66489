# shellcheck shell=bash
# The cross build for arm64, in build/arm64. Its libraries are unpacked into a folder of their own,
# so the host gains no architecture and none of its packages change.
source tools/scripts/common.sh

sysroot=$PWD/build/sysroot-arm64

# apt with the host's sources, and a private idea of what is installed: nothing.
apt_for_arm64() {
  apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Debug::NoLocking=true \
    -o APT::Sandbox::User="$(id -un)" -o Dir::Cache="$sysroot/apt" -o Dir::State="$sysroot/apt" \
    -o Dir::State::status=/dev/null "$@"
}

make_sysroot() {
  local libraries archive link
  mapfile -t libraries < <(printf '%s\n' libstdc++-12-dev "${build_packages[@]}" \
    "${test_packages[@]}" | grep -e '-dev$')
  [[ $(cat "$sysroot/libraries" 2>/dev/null) != "${libraries[*]}" ]] || return 0

  is_debian_12 || fail "The cross build takes its libraries from apt, so it needs Debian 12."
  say "Unpacking the arm64 libraries into $sysroot"
  rm -rf "$sysroot"
  mkdir -p "$sysroot"/apt/{lists,archives}/partial
  apt_for_arm64 update
  apt_for_arm64 install --download-only --no-install-recommends "${libraries[@]}"
  for archive in "$sysroot"/apt/archives/*.deb; do
    dpkg-deb --extract "$archive" "$sysroot"
    # Which package holds which library, for dpkg-shlibdeps.
    dpkg-deb --info "$archive" shlibs >>"$sysroot/shlibs" 2>/dev/null || true
  done
  # An absolute link would lead out to the host's files.
  find "$sysroot" -lname '/*' | while read -r link; do
    ln -sfnr "$sysroot$(readlink "$link")" "$link"
  done
  rm -r "$sysroot/apt"
  echo "${libraries[*]}" >"$sysroot/libraries"
}

# configure_arm64 [CMAKE_OPTION...]
configure_arm64() {
  need "${build_packages[@]}" g++-aarch64-linux-gnu qemu-user
  make_sysroot
  # GCC remarks on each function whose calling convention differed before its version 10.
  configure build/arm64 --toolchain "$PWD/tools/cmake/arm64.cmake" -DCMAKE_SYSROOT="$sysroot" \
    -DCMAKE_CXX_FLAGS=-Wno-psabi "$@"
}
