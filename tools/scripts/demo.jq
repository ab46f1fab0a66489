# Prints a panel's coating forecast every few days, and once when it fails, beside the truth.

def day: (fromdate - ($start | fromdate)) / 86400;
def tenths: if . == null then "-" else (. * 10 | round | "\(. / 10 | floor).\(. % 10)") end;
def pad($width): (" " * ($width - length) // "") + .;
def day_of($field): .[$field] | if . == null or . == "" then null else day end;

def truths:
  $panels | split("\n") | map(split(",")) | (.[0] | index("failure_time")) as $column
  | map(select(.[0] == "chamber-01") | {key: .[1], value: .[$column]}) | from_entries;

def stage: if .state == "failed" then "failed" else (day_of("as_of") - 7) / 5 | floor end;

def outlook:
  if .state == "failed" then "FAILURE DETECTED, onset put at \(day_of("onset_at") | tenths)"
  elif .p05 == null then "no window yet"
  else
    "90 % window \(day_of("p05") | tenths | pad(4)) to \(day_of("p95") | tenths | pad(4))"
    + (if .p95 then " (\(day_of("p95") - day_of("p05") | tenths | pad(4)) wide)" else "" end)
  end;

truths as $truths
| foreach (inputs | select(.state != "learning")) as $forecast ({};
    ($forecast | stage) as $stage
    | .news = (.stages[$forecast.panel] != $stage)
    | .stages[$forecast.panel] = $stage;
    select(.news) | $forecast.panel as $panel | $forecast
    | "day \(day_of("as_of") | tenths | pad(4))  panel \($panel)  \(.state | pad(7))  \(outlook | pad(38))"
      + "  simulator's true failure: \($truths | day_of($panel) | if . then tenths else "later" end)")
