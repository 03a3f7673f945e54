"""Unfolds actors, and prints the seconds and the moves: `unfolding.py NAME SIZE OPTIONS [FILE]`.

NAME is a module of examples/actors, or "counter". OPTIONS is JSON, and FILE gets the system as fsa.
"""

import importlib
import json
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import ksync


@dataclass
class Counter(ksync.Actor):
    """Two moves in each state."""

    last: int
    value: int = 0

    @ksync.spontaneous
    def count(self) -> None:
        self.value = (self.value + 1) % self.last

    @ksync.spontaneous
    def reset(self) -> None:
        self.value = 0


def counter(moves: int) -> ksync.System:
    return ksync.System.of_actors({"counter": Counter(moves // 2)})


def main(name: str, size: str, options: str, file: str = "") -> None:
    make = counter if name == "counter" else importlib.import_module(name).system
    start = time.perf_counter()
    system = make(int(size), **json.loads(options))
    seconds = time.perf_counter() - start
    print(seconds, sum(len(process.transitions) for process in system.processes.values()))
    if file:
        Path(file).write_text(system.convert("fsa").text)


if __name__ == "__main__":
    main(*sys.argv[1:])
