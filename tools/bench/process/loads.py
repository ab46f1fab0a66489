"""Simulated three-panel readings, five minutes apart, as logs and as messages."""

import csv
import json
from pathlib import Path

from rig import Rig, run
from wire import Message

READINGS_A_DAY = 288


def simulate(rig: Rig, platforms: int, days: int, profile: str = "outdoor") -> Path:
    folder = rig.scratch / f"{profile}-{platforms}-{days}"
    if not folder.exists():
        run(rig.patina, "simulate", "-o", folder, "--profile", profile, "--platforms", platforms,
            "--days", days, "--interval", "5m", "--start", "2003-01-06T00:00:00Z")
    return folder


def first_log(fleet: Path) -> Path:
    return min((fleet / "logs").iterdir())


def readings(rig: Rig, days: int) -> list[dict[str, object]]:
    with first_log(simulate(rig, 1, days)).open() as log:
        return [{"time": row["time"],
                 **{name: float(row[name]) for name in ("rh", "temperature", "conductance")},
                 "zra": {panel: float(row[f"zra_{panel}"]) for panel in "123"}}
                for row in csv.DictReader(log)]


def platform_name(number: int) -> str:
    return f"site-{number:04}"


def messages(series: list[dict[str, object]], platforms: int, batch: int = 1) -> list[Message]:
    """Every platform sends the series, in step with the others."""
    payloads = [json.dumps(series[i] if batch == 1 else series[i:i + batch]).encode()
                for i in range(0, len(series), batch)]
    return [(f"patina/v1/in/{platform_name(number)}/readings", payload)
            for payload in payloads for number in range(platforms)]
