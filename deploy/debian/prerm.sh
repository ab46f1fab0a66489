#!/bin/sh
set -e

# Through an upgrade the old daemon runs on, until the new one is ready to start.
if [ "$1" = remove ] && [ -d /run/systemd/system ]; then
  deb-systemd-invoke stop patinad.service >/dev/null || true
fi
