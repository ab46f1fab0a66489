"""Whole-process benchmarks. Usage: main.py BUILD_FOLDER [PART_OF_A_NAME]"""

import signal
import sys
import tempfile
from pathlib import Path

from intake import backlog, batches, singles
from offline import cores, mixed, replay
from rig import Rig
from site_scale import site


def main(build: str, wanted: str = "") -> None:
    # Not in /tmp, which may be memory, where a sync costs nothing.
    with tempfile.TemporaryDirectory(dir=build) as scratch:
        rig = Rig(Path(build).resolve(), Path(scratch).resolve())
        for benchmark in (replay, mixed, cores, singles, batches, backlog, site):
            if wanted in benchmark.__name__:
                for figure in benchmark(rig):
                    print(figure.line(), flush=True)


if __name__ == "__main__":
    # As an exception, which ends the brokers and daemons on its way out.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    main(*sys.argv[1:])
