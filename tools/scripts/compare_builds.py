"""Usage: compare_builds.py PATINA OTHER_PATINA...

Checks that two builds forecast alike, for every kind, and that each reads and adds to a database
that the other made. The second may be several words, such as an emulator and its arguments.
"""

import json
import math
import os
import subprocess
import sys
import tempfile
from datetime import datetime
from pathlib import Path
from typing import Any

from measurements import LIMITS, SETTINGS, measurements

# A time may differ by this share of its distance from as_of, and a number by this share of itself.
TOLERANCE = 1e-4
TIMES = {"p05", "p25", "p50", "p75", "p95", "linear_p50", "switch_time"}

Forecast = dict[str, Any]


def run(program: list[str], *arguments: str) -> str:
    done = subprocess.run([*program, *arguments], capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(f"{' '.join(done.args)}:\n{done.stderr}")
    return done.stdout


def forecasts(program: list[str], *arguments: str) -> list[Forecast]:
    lines = run(program, *arguments, *SETTINGS, "--format=json").splitlines()
    return [json.loads(line) for line in lines]


def difference(field: str, ours: Forecast, theirs: Forecast) -> float:
    a, b = ours.get(field), theirs.get(field)
    if a == b:
        return 0
    if field in TIMES and a and b:
        now, a, b = (datetime.fromisoformat(t).timestamp() for t in (ours["as_of"], a, b))
        return float(abs(a - b) / max(abs(a - now), 86400))
    if isinstance(a, (int, float)) and isinstance(b, (int, float)):
        return abs(a - b) / max(abs(a), abs(b), 1e-6)
    return math.inf


def agree(what: str, ours: list[Forecast], theirs: list[Forecast]) -> bool:
    print(what)
    agreed = len(ours) == len(theirs)
    for kind in ("coating", *LIMITS):
        pairs = [(a, b) for a, b in zip(ours, theirs) if a["kind"] == kind]
        windows = sum("p05" in a for a, _ in pairs)
        worst, where = max(((difference(field, a, b), field)
                            for a, b in pairs for field in a | b), default=(math.inf, "all"))
        verdict = f"differ by at most {worst:.1e} ({where})" if worst else "identical"
        print(f"  {kind}: {len(pairs)} forecasts, {windows} with a window, {verdict}")
        agreed &= windows > 0 and worst <= TOLERANCE
    return agreed


def compare(ours: list[str], theirs: list[str], folder: Path) -> bool:
    run(ours, "simulate", "-o", f"{folder}/fleet", "--platforms=2", "--days=200", "--life-scale=2")
    (folder / "capture.txt").write_text("".join(measurements()))
    logs = [f"{folder}/fleet/logs", f"{folder}/capture.txt"]
    if data := os.environ.get("PATINA_DATA"):
        logs.append(f"{data}/acuity")
    else:
        print("PATINA_DATA is not set, so the real logs are skipped.")

    expected = forecasts(ours, "replay", *logs)
    results = [agree("From logs", expected, forecasts(theirs, "replay", *logs))]
    for title, maker, taker in ("Begun here, finished there", ours, theirs), \
                               ("Begun there, finished here", theirs, ours):
        with tempfile.TemporaryDirectory() as place:
            db = f"--db={place}/patina.db"
            forecasts(maker, "replay", *logs, db, "--until=2025-05-15")
            forecasts(taker, "replay", *logs, db)
            run(maker, "check", db)
            results.append(agree(title, expected, forecasts(taker, "status", db)))
    return all(results)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        if not compare(sys.argv[1:2], sys.argv[2:], Path(scratch)):
            sys.exit("The builds differ by more than the tolerance, or a kind had no window.")
