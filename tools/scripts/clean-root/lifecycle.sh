# shellcheck shell=bash
# Runs in the virtual machine: installs, forecasts from a real log, upgrades and purges.
set -euo pipefail
trap 'echo "Failed at line $LINENO: $BASH_COMMAND"; journalctl -u patinad' ERR
db=/var/lib/patina/patina.db

# The broker must come to hold what a replay with no broker prints, given these options.
expect_forecasts() {
  local _
  patina replay acuity.csv --format json "$@" | sort >expected
  grep -q '"p_beyond_horizon"' expected
  for _ in {1..30}; do
    mosquitto_sub -t 'patina/v1/out/+/+/forecast/+' -C "$(wc -l <expected)" -W 60 | sort >published
    ! cmp -s expected published || return 0
    sleep 1
  done
  diff expected published
}

echo "Installing, and replaying a real log with no editing"
apt-get install -qq ./patina_*.deb mosquitto mosquitto-clients >/dev/null
patina replay acuity.csv --broker tcp://localhost:1883
expect_forecasts
cat published
[[ $(stat -c %U "$db") == patina ]]

echo "Upgrading to a package whose configuration differs too"
sed -i '/^\[metal_loss\]/a limit = 20' /etc/patina/patina.toml
cp /etc/patina/patina.toml edited.toml
dpkg-deb --raw-extract patina_*.deb next
sed -i 's/^Version: .*/&+next/' next/DEBIAN/control
echo "# A new line." >>next/etc/patina/patina.toml
dpkg-deb --build next next.deb >/dev/null
apt-get install -qq -o Dpkg::Options::=--force-confold ./next.deb >/dev/null
cmp edited.toml /etc/patina/patina.toml
expect_forecasts --set metal_loss.limit=20

echo "Purging"
daemon=$(systemctl show --value --property MainPID patinad)
apt-get purge -qq patina | tee purge.log
grep -q 'readings in /var/lib/patina were kept' purge.log
[[ ! -e /etc/patina && ! -e /usr/bin/patinad && ! -e /proc/$daemon ]]

echo "Installing again, on the readings that were kept"
apt-get install -qq ./patina_*.deb >/dev/null
expect_forecasts

apt-get purge -qq patina mosquitto mosquitto-clients >/dev/null
rm -rf /var/lib/patina /var/lib/mosquitto
