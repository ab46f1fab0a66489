#!/bin/sh
set -e

case "$1" in
  configure | abort-upgrade | abort-deconfigure | abort-remove) ;;
  *) exit 0 ;;
esac

adduser --quiet --system --group --home /var/lib/patina --no-create-home patina
# Made here, and not shipped, so that dpkg never takes it for its own to remove.
[ -d /var/lib/patina ] || install -d -o patina -g patina -m 750 /var/lib/patina

# Enabled at first, but an administrator's `systemctl disable` outlasts upgrades.
if deb-systemd-helper --quiet was-enabled patinad.service; then
  deb-systemd-helper enable patinad.service >/dev/null || true
else
  deb-systemd-helper update-state patinad.service >/dev/null || true
fi

if [ -d /run/systemd/system ]; then
  systemctl --system daemon-reload >/dev/null || true
  deb-systemd-invoke restart patinad.service >/dev/null || true
fi
