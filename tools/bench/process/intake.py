"""How fast readings get through a broker and into forecasts."""

import json
import sqlite3
import time
from dataclasses import dataclass

import loads
import wire
from figure import Figure, Figures
from rig import BASELINES, PYTHON, Rig, Word, wait_for

PLATFORMS = 10


@dataclass
class Fed:
    seconds: float  # Until every forecast shows every reading.
    peak_megabytes: float
    bytes_written: int
    database_bytes: int


def feed_patina(rig: Rig, messages: list[wire.Message], durability: str) -> Fed:
    db, encoded = rig.folder() / "patina.db", wire.encode(messages)
    # Messages are stored in order, so this one's receipt shows that all of them have been.
    marker = wire.encode([(messages[0][0], json.dumps({"id": "end", "readings": []}).encode())])
    with rig.broker() as broker, rig.daemon(broker, db, durability) as daemon:
        receipts = wire.Connection(broker.port).subscribe("patina/v1/out/+/receipt")
        began = time.perf_counter()
        wire.Connection(broker.port).send(encoded + marker, len(messages) + 1)
        next(receipts)
        wait_for(lambda: daemon.metric("patina_backlog_inputs") == 0)
        seconds = time.perf_counter() - began
        peak, written = daemon.peak_megabytes(), daemon.counter("io", "write_bytes")
    return Fed(seconds, peak, written, db.stat().st_size)


def feed_other(rig: Rig, messages: list[wire.Message], *subscriber: Word) -> float:
    encoded = wire.encode(messages)
    with rig.broker() as broker, rig.start(
            *subscriber, "-h", "127.0.0.1", "-p", broker.port, "-q", 1, "-t", "patina/v1/in/#",
            "-C", len(messages)) as running:
        broker.await_log("patina/v1/in/#")
        began = time.perf_counter()
        wire.Connection(broker.port).send(encoded, len(messages))
        running.process.wait()
        return time.perf_counter() - began


def feed_bare_paho(rig: Rig, messages: list[wire.Message], durability: str) -> float:
    return feed_other(rig, messages, rig.build / "tools/bench/floor/bare_subscriber",
                      "--db", rig.folder() / "bare.db", "--durability", durability)


def commit_each_row(rig: Rig, messages: list[wire.Message]) -> float:
    db = sqlite3.connect(rig.folder() / "bare.db", isolation_level=None)
    db.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
                     "CREATE TABLE readings (topic, payload)")
    began = time.perf_counter()
    for message in messages:
        db.execute("INSERT INTO readings VALUES (?, ?)", message)
    return time.perf_counter() - began


def singles(rig: Rig) -> Figures:
    messages = loads.messages(loads.readings(rig, 30), PLATFORMS)
    fed = feed_patina(rig, messages, "process")
    python = feed_other(rig, messages, PYTHON, BASELINES / "paho_subscriber.py",
                        "--db", rig.folder() / "python.db")
    yield Figure("Single readings, durability process", len(messages) / fed.seconds, "/s",
                 ("Python", len(messages) / python), at_least=0.5)
    yield Figure("  the limit: Paho and one bare insert",
                 len(messages) / feed_bare_paho(rig, messages, "process"), "/s",
                 ("Python", len(messages) / python))
    yield Figure("  memory, 10 platforms", fed.peak_megabytes, "MB", at_most=25)
    yield Figure("  database", fed.database_bytes / len(messages), "bytes a reading", at_most=100)
    yield Figure("  written to disk", fed.bytes_written / len(messages), "bytes a reading")

    messages = messages[:25_000]
    fed = feed_patina(rig, messages, "power")
    bare = ("bare SQLite", len(messages) / commit_each_row(rig, messages))
    yield Figure("Single readings, durability power", len(messages) / fed.seconds, "/s", bare,
                 at_least=0.49)
    yield Figure("  the limit: Paho and one bare insert",
                 len(messages) / feed_bare_paho(rig, messages, "power"), "/s", bare)
    yield Figure("  written to disk", fed.bytes_written / len(messages), "bytes a reading")


def batches(rig: Rig) -> Figures:
    series = loads.readings(rig, 180)
    count = len(series) * PLATFORMS
    fed = feed_patina(rig, loads.messages(series, PLATFORMS, 100), "power")
    alone = loads.messages(series[:8640], PLATFORMS)
    yield Figure("Batches of 100, durability power", count / fed.seconds, "readings/s",
                 ("mosquitto_sub", len(alone) / feed_other(rig, alone, "mosquitto_sub")),
                 at_least=2.34)
    yield Figure("  written to disk", fed.bytes_written / count, "bytes a reading")


def backlog(rig: Rig) -> Figures:
    for days, batch in ((180, 1), (730, 100)):
        messages = loads.messages(loads.readings(rig, days), 1, batch)
        yield Figure(f"{days} days newest first, {batch} to a message",
                     feed_patina(rig, messages[::-1], "process").seconds, "s",
                     ("in order", feed_patina(rig, messages, "process").seconds), at_most=3)
