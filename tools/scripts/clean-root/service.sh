# shellcheck shell=bash
# Runs in the virtual machine after the manual's commands: what the unit promises, under systemd.
set -euo pipefail
trap 'echo "Failed at line $LINENO: $BASH_COMMAND"; journalctl -u patinad -n 50' ERR

property() { systemctl show --value --property "$1" patinad; }

eventually() {
  local _
  for _ in {1..300}; do
    ! "$@" || return 0
    sleep 1
  done
  return 1
}

has_status() { [[ $(property StatusText) == "$1" ]]; }
was_restarted() { [[ $(property NRestarts) == "$1" && $(property ActiveState) == active ]]; }

echo "It is ready without a broker, and logs in with its credential once there is one"
systemctl stop mosquitto patinad
systemctl start patinad
eventually has_status "Waiting for the broker"
systemctl start mosquitto
eventually has_status Connected

echo "It draws charts inside its sandbox"
grep -q 'Seccomp:.2' "/proc/$(property MainPID)/status"
curl -fsS 'http://127.0.0.1:9473/panel?platform=dock-1&panel=1' >page.html
grep -q '<svg' page.html

echo "A mistake fails the reload, and the daemon runs on"
before=$(property MainPID)
echo 'nonsense = 1' >>/etc/patina/patina.toml
if systemctl reload patinad; then false; fi
sed -i '$d' /etc/patina/patina.toml
systemctl reload patinad
[[ $(property MainPID) == "$before" ]]

echo "It is restarted after a crash, and by the watchdog after a hang"
kill -KILL "$(property MainPID)"
eventually was_restarted 1
kill -STOP "$(property MainPID)"
eventually was_restarted 2
journalctl -u patinad >journal.txt
grep -q 'Watchdog timeout' journal.txt
eventually has_status Connected
