"""A daemon with many platforms and a month of history: restart, latency, memory, and rest."""

import json
import sqlite3
import threading
import time
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import loads
import wire
from figure import Figure, Figures
from rig import EVERY_METHOD, Broker, Rig, run, wait_for

LAST_FORECAST = "patina/v1/out/+/3/forecast/metal_loss"  # Of the six that a reading changes.
LAST_PLAN = "patina/v1/out/+/3/plan"  # Plans go out after the forecasts.
MESSAGES_A_SECOND = 100


@dataclass
class Site:
    ready_s: float
    republished_s: float
    p99_ms: float
    peak_megabytes: float
    idle_wakeups: float


def build_database(rig: Rig, platforms: int) -> Path:
    folder, log = rig.folder(), loads.first_log(loads.simulate(rig, 1, 30))
    (folder / "logs").mkdir()
    for number in range(platforms):
        (folder / "logs" / f"{loads.platform_name(number)}.csv").symlink_to(log)
    db = folder / "patina.db"
    run(rig.patina, "replay", folder / "logs", "--db", db, *EVERY_METHOD)
    with rig.broker() as broker, rig.daemon(broker, db) as daemon:
        forecasts = wire.Connection(broker.port).subscribe(LAST_FORECAST)
        for _ in range(platforms):
            next(forecasts)
        time.sleep(1.5)
        wait_for(lambda: daemon.metric("patina_outbox_messages") == 0, pause=0.5)
    return db


def p99_latency_ms(rig: Rig, broker: Broker, platforms: int) -> float:
    next_day = loads.readings(rig, 31)[-loads.READINGS_A_DAY:]
    messages = loads.messages(next_day[:20], platforms)[:15 * MESSAGES_A_SECOND]
    plans = wire.Connection(broker.port).subscribe(LAST_PLAN)
    for _ in range(platforms):
        next(plans)  # The retained ones.
    sent: list[float] = []

    def publish() -> None:
        connection, began = wire.Connection(broker.port), time.perf_counter()
        for i, message in enumerate(messages):
            time.sleep(max(0.0, began + i / MESSAGES_A_SECOND - time.perf_counter()))
            sent.append(time.perf_counter())
            connection.socket.sendall(wire.encode([message]))
        connection.stream.read(4 * len(messages))

    publisher = threading.Thread(target=publish)
    publisher.start()
    waiting = {loads.platform_name(number): number for number in range(platforms)}
    delays = []
    for _ in messages:
        platform = next(plans)[0].split("/")[3]
        delays.append(time.perf_counter() - sent[waiting[platform]])
        waiting[platform] += platforms
    publisher.join()
    return 1e3 * sorted(delays)[len(delays) * 99 // 100]


def first_start_after_upgrade(rig: Rig, db: Path, platforms: int) -> tuple[float, float]:
    """The seconds until a reading is stored, and until every forecast is published."""
    with closing(sqlite3.connect(db, isolation_level=None)) as connection:
        connection.execute("UPDATE snapshots SET fingerprint = 0")  # As another release's are.
    newest = loads.readings(rig, 32)[-1]
    message = (f"patina/v1/in/{loads.platform_name(0)}/readings",
               json.dumps({"id": "first", **newest}).encode())
    with rig.broker() as broker:
        receipts = wire.Connection(broker.port).subscribe("patina/v1/out/+/receipt")
        forecasts = wire.Connection(broker.port).subscribe(LAST_FORECAST)
        began = time.perf_counter()
        with rig.daemon(broker, db):
            broker.await_log("patina/v1/in/")
            wire.Connection(broker.port).send(wire.encode([message]), 1)
            next(receipts)
            storing = time.perf_counter() - began
            topics: set[str] = set()
            while len(topics) < platforms:
                topics.add(next(forecasts)[0])
            return storing, time.perf_counter() - began


def measure(rig: Rig, db: Path, platforms: int) -> Site:
    with rig.broker() as broker:
        status = wire.Connection(broker.port).subscribe("patina/v1/gateway/+/status")
        forecasts = wire.Connection(broker.port).subscribe(LAST_FORECAST)
        began = time.perf_counter()
        with rig.daemon(broker, db) as daemon:
            next(status)
            ready = time.perf_counter() - began
            for _ in range(platforms):
                next(forecasts)
            republished = time.perf_counter() - began
            p99 = p99_latency_ms(rig, broker, platforms)

            time.sleep(1)
            before = daemon.counter("task/*/status", "voluntary_ctxt_switches")
            time.sleep(5)
            wakeups = (daemon.counter("task/*/status", "voluntary_ctxt_switches") - before) / 5
            return Site(ready, republished, p99, daemon.peak_megabytes(), wakeups)


def site(rig: Rig) -> Figures:
    db = build_database(rig, 1000)
    small, large = measure(rig, build_database(rig, 100), 100), measure(rig, db, 1000)
    tenth = "100 platforms"
    yield Figure("Restart of 1,000 platforms with 30 days: online", large.ready_s, "s", at_most=2)
    yield Figure("  every forecast published again", large.republished_s, "s",
                 (tenth, small.republished_s), at_most=10)
    yield Figure("Reading to forecast and plan, 100 messages a second, p99", large.p99_ms, "ms",
                 at_most=100)
    yield Figure("  against a tenth of the platforms", large.p99_ms, "ms", (tenth, small.p99_ms))
    yield Figure("Memory, 1,000 platforms", large.peak_megabytes, "MB", at_most=100)
    yield Figure("  against a tenth of the platforms", large.peak_megabytes, "MB",
                 (tenth, small.peak_megabytes), at_most=10)
    yield Figure("Wake-ups when idle, all threads", large.idle_wakeups, "/s")
    storing, republished = first_start_after_upgrade(rig, db, 1000)
    yield Figure("First start with every snapshot to rebuild: storing", storing, "s", at_most=2)
    yield Figure("  every forecast published again", republished, "s", at_most=30)
