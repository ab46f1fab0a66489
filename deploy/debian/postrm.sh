#!/bin/sh
set -e

if [ "$1" = remove ] && [ -d /run/systemd/system ]; then
  systemctl --system daemon-reload >/dev/null || true
fi

if [ "$1" = purge ]; then
  deb-systemd-helper purge patinad.service >/dev/null || true
  # Readings cannot be taken again. Their owner, the user patina, stays too.
  if [ -d /var/lib/patina ] && ! rmdir /var/lib/patina 2>/dev/null; then
    echo "patina: the readings in /var/lib/patina were kept. To destroy them, remove that folder."
  fi
fi
