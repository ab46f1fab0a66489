"""The installed patinad and patina, with a broker of their own, as a user sees them."""

import json
import re
import socket
import sqlite3
import subprocess
import time
import tomllib
import urllib.request
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, Callable, Iterator


def run(*command: object) -> str:
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True)
    if done.returncode != 0:
        raise RuntimeError(f"{' '.join(done.args)}:\n{done.stdout}{done.stderr}")
    return done.stdout


def wait_for(what: str, condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + 120
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"gave up waiting for {what}")
        time.sleep(0.5)


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def serving(port: int, *command: object) -> Iterator[None]:
    with subprocess.Popen([str(word) for word in command]) as server:
        try:
            wait_for(str(command[0]), lambda: is_listening(port))
            yield
        finally:
            server.terminate()


def command_line_names(*command: str) -> Iterator[str]:
    """Each option of the command and of its subcommands, as its --help lists them."""
    options, _, subcommands = run(*command, "--help").partition("\nSubcommands:\n")
    for names in re.findall(r"^  (-[-\w,]+)", options, re.M):
        yield from (" ".join([*command, name]) for name in names.split(","))
    for name in re.findall(r"^  ([a-z][-a-z]*) ", subcommands.split("\n\n")[0], re.M):
        yield from command_line_names(*command, name)


def keys_of(table: dict[str, Any], prefix: str = "") -> Iterator[str]:
    for name, value in table.items():
        key = prefix + name
        yield from keys_of(value, f"{key}.") if isinstance(value, dict) else [key]


class Gateway:
    def __init__(self, folder: Path) -> None:
        self.folder, self.db, self.config = folder, folder / "patina.db", folder / "patina.toml"
        self.broker_port, self.http_port = free_port(), free_port()
        self.broker_uri = f"tcp://127.0.0.1:{self.broker_port}"

    @contextmanager
    def broker(self) -> Iterator[None]:
        config = self.folder / "mosquitto.conf"
        config.write_text(f"listener {self.broker_port} 127.0.0.1\nallow_anonymous true\n"
                          "max_queued_messages 100000\nlog_dest none\n")
        with serving(self.broker_port, "mosquitto", "-c", config):
            yield

    @contextmanager
    def daemon(self) -> Iterator[None]:
        with serving(self.http_port, "patinad", "--config", self.config):
            wait_for("the connection", lambda: self.metrics()["patina_broker_connected"] == 1)
            yield

    def publish(self, topic: str, payload: object) -> None:
        run("mosquitto_pub", "-h", "127.0.0.1", "-p", self.broker_port, "-q", 1,
            "-t", f"patina/v1/in/{topic}", "-m", json.dumps(payload))

    def get(self, route: str) -> str:
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with opener.open(f"http://127.0.0.1:{self.http_port}{route}") as answer:
            return str(answer.read().decode())

    def metrics(self) -> dict[str, float]:
        series = re.findall(r"^(patina_\w+)(?:\{.*\})? (\S+)$", self.get("/metrics"), re.M)
        return {name: float(value) for name, value in series}

    def retained(self) -> dict[str, dict[str, Any]]:
        """The messages in protobuf are listed without their fields."""
        lines = subprocess.run(
            ["mosquitto_sub", "-h", "127.0.0.1", "-p", str(self.broker_port), "-t", "patina/#",
             "--retained-only", "-W", "2", "-F", "%t %x"], capture_output=True, text=True).stdout
        return {topic: {} if topic.endswith("/pb") else json.loads(bytes.fromhex(payload))
                for topic, payload in (line.split() for line in lines.splitlines())}

    def settled(self) -> dict[str, dict[str, Any]]:
        """The retained messages, once they have stopped changing."""
        earlier = self.retained()
        while (later := self.retained()) != earlier or self.metrics()["patina_backlog_inputs"] > 0:
            earlier = later
        return later

    def rows(self, query: str) -> set[tuple[object, ...]]:
        with closing(sqlite3.connect(f"file:{self.db}?mode=ro", uri=True)) as db:
            return set(db.execute(query))

    def public_names(self) -> set[str]:
        """All that a user's program may depend on, while the daemon runs."""
        names = {*command_line_names("patina"), *command_line_names("patinad")}
        names |= {f"key {key}" for key in keys_of(tomllib.loads(run("patinad", "--check")))}
        names |= {f"metric {name}" for name in self.metrics()}
        records = [*self.retained().values(), *json.loads(self.get("/api/v1/forecasts"))]
        for command in ("status", "check"):
            lines = run("patina", command, "--db", self.db, "--format", "json").splitlines()
            records += map(json.loads, lines)
        for record in records:
            subject = record.get("kind", record.get("table", "status"))
            names |= {f"field {subject}.{name}" for name in record}
        for schema in Path("/usr/share/patina/proto").rglob("*.proto"):
            for message, body in re.findall(r"^message (\w+) \{(.*?)^\}", schema.read_text(),
                                            re.M | re.S):
                names |= {f"protobuf {message}: {field}"
                          for field in re.findall(r"^ +([^/\n]+ = \d+);", body, re.M)}
        return names
