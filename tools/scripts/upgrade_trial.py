"""Usage: upgrade_trial.py UPGRADE_COMMAND...

Fills the installed release's database with simulated inputs of every kind, runs the command that
upgrades it, and checks that nothing is lost and that every public name is still there.
"""

import json
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Collection

from installed_gateway import Gateway, run, wait_for
from measurements import LIMITS, SETTINGS, measurements

ROUTES = ["/", "/?q=chamber&state=failed&page=1", "/panel?platform=chamber-01&panel=1", "/healthz",
          "/panel?platform=hull&panel=1", "/api/v1/forecasts?platform=hull&panel=1&kind=growth"]
TABLES = ["platform, time, body, stamped FROM inputs", "platform, time, body, why FROM withheld",
          "platform, number, name FROM panels", "platform, panel FROM retired",
          "id, action, scope, note FROM corrections", "id, source, cause FROM rejects"]


@dataclass
class Observed:
    rows: dict[str, set[tuple[object, ...]]]
    retained: dict[str, dict[str, Any]]
    names: set[str]

    @staticmethod
    def of(gateway: Gateway) -> "Observed":
        retained = gateway.settled()
        for route in ROUTES:
            gateway.get(route)
        rows = {query.split()[-1]: gateway.rows(f"SELECT {query}") for query in TABLES}
        return Observed(rows, retained, gateway.public_names())

    def values(self, field: str) -> set[tuple[str, object]]:
        return {(topic, one[field]) for topic, one in self.retained.items() if field in one}

    def failures(self) -> set[str]:
        return {topic for topic, state in self.values("state") if state == "failed"}


def configure(gateway: Gateway) -> None:
    folder = gateway.folder
    for name, platforms, days, seed in ("history", 12, 63, 1), ("fleet", 3, 32, 2):
        run("patina", "simulate", "-o", folder / name, "--profile", "chamber", "--seed", seed,
            "--platforms", platforms, "--days", days, "--start", "2025-03-03T00:00:00Z")
    run("patina", "fit", folder / "history/logs", "--panels", folder / "history/panels.csv",
        "--profile", "chamber", "-o", folder / "model.toml")
    limits = "".join(f"{kind}.limit = {limit}\n" for kind, limit in LIMITS.items())
    gateway.config.write_text(
        f'model = "model.toml"\npanels = "fleet/panels.csv"\n{limits}'
        f'mqtt.broker = "{gateway.broker_uri}"\nmqtt.protobuf = true\n'
        f'store.path = "{gateway.db}"\nstore.keep = "14d"\n'
        f'http.listen = "127.0.0.1:{gateway.http_port}"\n')


def fill(gateway: Gateway) -> None:
    capture = gateway.folder / "capture.txt"
    capture.write_text("".join(measurements()))
    run("patina", "replay", gateway.folder / "fleet/logs", capture, "--broker", gateway.broker_uri)
    for panel, finding in ("1", "sound"), ("2", "blistered"), ("3", "recoated"):
        gateway.publish(f"chamber-02/{panel}/inspection",
                        {"time": "2025-04-02", "finding": finding})
    gateway.publish("chamber-01/readings", {"time": "1970-01-02", "rh": 80})  # It is set aside.
    gateway.publish("chamber-01/readings", {"time": "2025-04-02", "rh": 400})  # It is rejected.
    gateway.publish("untimed/readings", {"rh": 80, "zra": {"1": 0.1}})
    run("patina", "void", "--db", gateway.db, "--platform", "chamber-01", "--channel", "readings",
        "--from", "2025-04-01T06:00:00Z", "--until", "2025-04-01T08:00:00Z", "--note", "loose wire")
    run("patina", "retire", "--db", gateway.db, "--platform", "chamber-03", "--panel", "3")
    wait_for("retention", lambda: len(gateway.rows("SELECT id FROM platforms WHERE cut")) == 3)


def keeps(what: str, before: Collection[object], after: Collection[object]) -> bool:
    """A check of nothing would prove nothing, so it fails too."""
    lost = sorted(str(one) for one in before if one not in after)
    print(f"{what}: {len(before) - len(lost)} of {len(before)} kept", *lost[:20], sep="\n  lost: ")
    return len(before) > 0 and not lost


def statuses(*source: object) -> set[str]:
    return set(run("patina", *source, "--format", "json").splitlines())


def trial(gateway: Gateway, upgrade: list[str]) -> bool:
    configure(gateway)
    backup, export = gateway.folder / "backup.db", gateway.folder / "export.txt"
    with gateway.daemon():
        fill(gateway)
        old = Observed.of(gateway)
        run("patina", "backup", "--db", gateway.db, "-o", backup)
        export.write_text(run("patina", "export", "--db", gateway.db, "--all"))

    gateway.publish("late/readings", {"time": "2025-04-05", "rh": 80})  # The broker holds it.
    print(run(*upgrade), end="")
    with gateway.daemon():
        new = Observed.of(gateway)
        upgraded = statuses("status", "--db", gateway.db)
        platforms = gateway.rows("SELECT name FROM platforms")

    replayed = statuses("replay", export, *SETTINGS, "--model", gateway.folder / "model.toml",
                        "--panels", gateway.folder / "fleet/panels.csv")
    published = {json.dumps(record) for record in new.retained.values()}
    return all([
        *(keeps(f"Rows of {table}", rows, new.rows[table]) for table, rows in old.rows.items()),
        keeps("A reading sent during the upgrade", [("late",)], platforms),
        keeps("Retained topics", [topic for topic in old.retained if "/alarm/" not in topic],
              new.retained),
        keeps("Failed panels", old.failures(), new.failures()),
        keeps("Critical alarms, with their times",
              {(topic, time) for topic, time in old.values("time")
               if old.retained[topic]["severity"] == "critical"}, new.values("time")),
        keeps("The time of each forecast", old.values("as_of"), new.values("as_of")),
        keeps("The fitted model", [one for one in old.values("model") if "coating" in one[0]],
              new.values("model")),
        keeps("Options, keys, fields and metrics", old.names, new.names),
        keeps("Forecasts, on the broker", {json.dumps(json.loads(one)) for one in upgraded},
              published),
        keeps("Forecasts, from the old backup", upgraded, statuses("status", "--db", backup)),
        keeps("Forecasts, from the old export", upgraded, replayed),
    ])


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        installed = Gateway(Path(scratch))
        with installed.broker():
            if not trial(installed, sys.argv[1:]):
                sys.exit("The upgrade lost something.")
    print("The upgrade lost nothing.")
