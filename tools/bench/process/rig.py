"""The processes under measurement. Each is ended by the block that started it."""

import getpass
import re
import socket
import statistics
import subprocess
import tempfile
import time
import urllib.request
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterator, Union

Word = Union[str, int, Path]

PYTHON = "/usr/bin/python3"
BASELINES = Path(__file__).parent / "baselines"
EVERY_METHOD = ["--set", "metal_loss.limit=200"]
# The readings are dated long ago, and silent platforms would not be kept in memory.
NEVER_SILENT = ["--set", "alarms.silent_after=20000d"]


def wait_for(condition: Callable[[], object], pause: float = 0.005) -> None:
    deadline = time.monotonic() + 600
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("a benchmark stalled")
        time.sleep(pause)


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def run(*command: Word) -> str:
    return subprocess.run([str(word) for word in command], check=True, text=True,
                          capture_output=True).stdout


def median_seconds(*commands: list[Word], rounds: int) -> list[float]:
    """The commands take turns, so that a machine whose speed drifts treats them alike."""
    def once(command: list[Word]) -> float:
        began = time.perf_counter()
        run(*command)
        return time.perf_counter() - began
    turns = [[once(command) for command in commands] for _ in range(rounds)]
    return [statistics.median(times) for times in zip(*turns)]


@dataclass
class Running:
    process: "subprocess.Popen[bytes]"
    log: Path

    def await_log(self, words: str) -> None:
        wait_for(lambda: words in self.log.read_text() or self.process.poll() is not None)
        if words not in self.log.read_text():
            raise RuntimeError(self.log.read_text())

    def counter(self, file: str, name: str) -> int:
        """A number from /proc/PID/FILE, summed over the files that match."""
        return sum(int(value) for path in Path(f"/proc/{self.process.pid}").glob(file)
                   for value in re.findall(rf"^{name}:\s*(\d+)", path.read_text(), re.M))


@dataclass
class Broker(Running):
    port: int


@dataclass
class Daemon(Running):
    http_port: int

    def metric(self, name: str) -> float:
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
                f"http://127.0.0.1:{self.http_port}/metrics") as answer:
            return float(re.findall(rf"^{name} (\S+)", answer.read().decode(), re.M)[0])

    def peak_megabytes(self) -> float:
        return self.counter("status", "VmHWM") * 1024 / 1e6


@dataclass
class Rig:
    build: Path
    scratch: Path

    @property
    def patina(self) -> Path:
        return self.build / "bin/patina"

    def folder(self) -> Path:
        return Path(tempfile.mkdtemp(dir=self.scratch))

    @contextmanager
    def start(self, *command: Word) -> Iterator[Running]:
        log = self.folder() / "log"
        with log.open("w") as errors, subprocess.Popen(
                [str(word) for word in command], stdout=subprocess.DEVNULL, stderr=errors) as child:
            try:
                yield Running(child, log)
            finally:
                child.terminate()

    @contextmanager
    def broker(self) -> Iterator[Broker]:
        port, config = free_port(), self.folder() / "mosquitto.conf"
        config.write_text(
            f"user {getpass.getuser()}\nlistener {port} 127.0.0.1\nallow_anonymous true\n"
            "max_queued_messages 1000000\nset_tcp_nodelay true\n"
            "log_type information\nlog_type subscribe\n")
        with self.start("/usr/sbin/mosquitto", "-c", config) as running:
            running.await_log(" running")
            yield Broker(running.process, running.log, port)

    @contextmanager
    def daemon(self, broker: Broker, db: Path, durability: str = "power") -> Iterator[Daemon]:
        port = free_port()
        with self.start(self.build / "bin/patinad", "--broker", f"tcp://127.0.0.1:{broker.port}",
                        "--db", db, "--http", f"127.0.0.1:{port}", *EVERY_METHOD,
                        "--set", f"store.durability={durability}", *NEVER_SILENT) as running:
            running.await_log("connected to")
            yield Daemon(running.process, running.log, port)
