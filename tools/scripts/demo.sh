# shellcheck shell=bash
source tools/scripts/common.sh

keep=${1:-}
[[ -z $keep || $keep == --keep ]] || fail "Usage: tools/dev demo [--keep]"
need "${build_packages[@]}" jq mosquitto mosquitto-clients
build_programs
PATH=$PWD/build/bin:$PATH:/usr/sbin

folder=$(mktemp -d)
started=()
clean_up() {
  # Last started, first stopped: patinad says goodbye while there is still a broker.
  local i
  for ((i = ${#started[@]} - 1; i >= 0; i--)); do
    kill "${started[i]}" 2>/dev/null || continue
    wait "${started[i]}" || true
  done
  rm -rf "$folder"
}
trap clean_up EXIT

# Waits until a process has logged some text. Fails if it ends first.
await_log() {
  until grep -qs "$2" "$3"; do
    kill -0 "$1" 2>/dev/null || return 1
    sleep 0.05
  done
}

start_broker() {
  local _
  for _ in {1..20}; do
    port=$((20000 + RANDOM % 10000))
    printf 'listener %s 127.0.0.1\nallow_anonymous true\n' "$port" >"$folder/mosquitto.conf"
    mosquitto -c "$folder/mosquitto.conf" 2>"$folder/mosquitto-$port.log" &
    if await_log $! ' running$' "$folder/mosquitto-$port.log"; then
      started+=($!)
      return
    fi
  done
  fail "mosquitto did not start: $(cat "$folder/mosquitto-$port.log")"
}

echo "Fitting a model to 12 simulated platforms in a salt-spray chamber..."
patina simulate -o "$folder/past" --profile chamber --platforms 12 --interval 10m --seed 1 >/dev/null 2>&1
patina fit "$folder/past/logs" --panels "$folder/past/panels.csv" --profile chamber \
  -o "$folder/model.toml" >/dev/null
# The new fleet's readings end now, so that the page shows them as fresh.
patina simulate -o "$folder/new" --profile chamber --platforms 4 --interval 10m --seed 2 --days 45 \
  --start "$(date -u -d '45 days ago' +%FT%H:00:00Z)" >/dev/null 2>&1

start_broker
patinad --broker "tcp://127.0.0.1:$port" --db "$folder/patina.db" --http 127.0.0.1:0 \
  --model "$folder/model.toml" --panels "$folder/new/panels.csv" \
  --set http.hosts=localhost --set metal_loss.limit=20 2>"$folder/patinad.log" &
started+=($!)
await_log $! 'connected to' "$folder/patinad.log" || fail "$(cat "$folder/patinad.log")"
page=$(grep -o 'http://.*' "$folder/patinad.log")

echo "Streaming 45 days of 4 other simulated platforms through MQTT. The page is at $page"
echo "These are chamber-01's coating forecasts as they arrive, in days since its first reading."
mkfifo "$folder/forecasts"
jq --null-input --raw-output --unbuffered --rawfile panels "$folder/new/panels.csv" \
  --arg start "$(sed -n '2s/,.*//p' "$folder/new/logs/chamber-01.csv")" \
  --from-file tools/scripts/demo.jq <"$folder/forecasts" &
started+=($!)
mosquitto_sub -h 127.0.0.1 -p "$port" -t 'patina/v1/out/chamber-01/+/forecast/coating' >"$folder/forecasts" &
started+=($!)
patina replay "$folder/new/logs" --broker "tcp://127.0.0.1:$port" --speed 170000 >/dev/null
sleep 1

echo
echo "This is the plan for all 12 panels on day 45. No work has been done, so much is overdue."
patina plan --db "$folder/patina.db"
echo

if [[ -n $keep ]]; then
  echo "Still up: the page at $page and the broker at tcp://127.0.0.1:$port. Ctrl-C ends it."
  wait
else
  echo "Done. With --keep, the broker and the page stay up."
fi
