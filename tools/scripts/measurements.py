"""Simulated inputs of the kinds that the simulator's logs lack, and limits that suit them."""

import json
import math
import random
from typing import Any, Iterator

LIMITS = {"metal_loss": 20, "growth": 30, "thickness": 9, "surface": 12}
SETTINGS = [f"--set={kind}.limit={limit}" for kind, limit in LIMITS.items()]


def measurements() -> Iterator[str]:
    """The lines of an MQTT capture."""
    noise = random.Random(1).gauss
    cells = [(x, y) for y in range(7) for x in range(7)]
    for month in range(1, 11):
        payloads: dict[str, dict[str, Any]] = {
            "growth": {"value": 40 / (14 - month) + noise(0, 0.02)},
            "metal-loss": {"value": 0.8 * month + noise(0, 0.1), "temperature": 10 + month},
            "thickness": {"original_mm": 12,
                          "thickness_mm": [noise(11.7 - 0.1 * month, 0.2) for _ in range(20)]},
            "scan": {"width": 7, "height": 7, "values": [
                month * (0.3 + 0.3 * math.exp(-((x - 3)**2 + (y - 4)**2) / 6)) + noise(0, 0.05)
                for x, y in cells]},
        }
        for topic, payload in payloads.items():
            payload["time"] = f"2025-{month:02}-01T00:00:00Z"
            yield f"patina/v1/in/hull/1/{topic} {json.dumps(payload)}\n"
