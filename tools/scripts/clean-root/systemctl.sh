#!/bin/bash
# Stands in for systemctl and journalctl in the clean root, where no systemd runs. It runs a unit's
# commands as the unit's user, with its credential, and without its sandbox.
set -euo pipefail

setting() { sed -n "s/^$1=//p" "/lib/systemd/system/$unit.service"; }

running() { [[ -f /run/$unit.pid && -e /proc/$(<"/run/$unit.pid")/exe ]]; }

run_all() {
  local command
  setting "$1" | while read -r command; do
    MAINPID=$(cat "/run/$unit.pid" 2>/dev/null || true) "${as_user[@]}" sh -c "$command" >/dev/null
  done
}

start() {
  local credential port=1883
  [[ $unit != patinad ]] || port=9473
  export CREDENTIALS_DIRECTORY=/run/credentials/$unit
  IFS=: read -ra credential <<<"$(setting LoadCredential)"
  [[ ! -f ${credential[1]:-} ]] ||
    install -D -o "$user" -m 400 "${credential[1]}" "$CREDENTIALS_DIRECTORY/${credential[0]}"
  run_all ExecStartPre
  "${as_user[@]}" sh -c "exec $(setting ExecStart)" >>"/var/log/$unit.journal" 2>&1 3>&- &
  echo $! >"/run/$unit.pid"
  until (: <"/dev/tcp/127.0.0.1/$port") 2>/dev/null; do
    running || { cat "/var/log/$unit.journal" && exit 1; }
    sleep 0.1
  done
  sleep 2 # As long as it takes to type the next command.
}

stop() {
  ! running || kill "$(<"/run/$unit.pid")"
  while running; do sleep 0.1; done
}

verb=${0##*/}
for word in "$@"; do
  case ${word%.service} in
    patinad | mosquitto) unit=${word%.service} ;;
    start | stop | restart | reload | status | is-active | is-enabled) verb=$word ;;
  esac
done
[[ -n ${unit:-} && -f /lib/systemd/system/$unit.service ]] || exit 0
user=$(setting User)
as_user=(setpriv --reuid "${user:-root}" --regid "${user:-root}" --init-groups env -C /)

case $verb in
  start) running || start ;;
  stop) stop ;;
  restart) stop; start ;;
  reload) run_all ExecReload; sleep 1 ;;
  status | is-active) running ;;
  is-enabled) echo enabled ;;
  journalctl) cat "/var/log/$unit.journal" ;;
esac
