"""Stores readings with paho, json and sqlite3. It computes nothing, and a crash loses what it has
acknowledged but not yet committed. Its options are those of mosquitto_sub."""

import argparse
import json
import sqlite3
from typing import Any

import paho.mqtt.client as mqtt

parser = argparse.ArgumentParser(add_help=False)
for option in ("-h", "-p", "-q", "-t", "-C", "--db"):
    parser.add_argument(option)
options = parser.parse_args()

db = sqlite3.connect(options.db)
db.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;"
                 "CREATE TABLE readings (topic, time, rh, temperature, conductance, a, b, c)")
left = int(options.C)


def store(client: Any, _: object, message: Any) -> None:
    global left
    reading = json.loads(message.payload)
    db.execute("INSERT INTO readings VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
               (message.topic, reading["time"], reading["rh"], reading["temperature"],
                reading["conductance"], *reading["zra"].values()))
    left -= 1
    if left % 1000 == 0:
        db.commit()
    if left == 0:
        client.disconnect()


subscriber = mqtt.Client()
subscriber.on_message = store
subscriber.connect(options.h, int(options.p))
subscriber.subscribe(options.t, int(options.q))
subscriber.loop_forever()
