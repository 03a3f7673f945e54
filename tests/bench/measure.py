"""Measures whole processes, and prints tables in Markdown."""

import subprocess
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_bytes: int
    output: str
    timed_out: bool


def once(command: Command, folder: Path | None = None, timeout: int = 600) -> Run:
    """A child of Python starts with Python's peak memory, so GNU time stands in between."""
    with tempfile.NamedTemporaryFile("r") as report:
        wrapper = ["timeout", str(timeout), "/usr/bin/time", "-f", "%M", "-o", report.name]
        start = time.perf_counter()
        done = subprocess.run([*wrapper, *command], cwd=folder, capture_output=True, text=True)
        seconds = time.perf_counter() - start
        kibibytes = (report.read().split() or ["0"])[-1]
    return Run(seconds, int(kibibytes) * 1024, done.stdout, done.returncode == 124)


def wall_time(command: Command, copies: int = 1) -> float:
    """Until the last of so many copies, started together, has ended."""
    quiet = subprocess.DEVNULL
    start = time.perf_counter()
    for process in [subprocess.Popen(command, stdout=quiet, stderr=quiet) for _ in range(copies)]:
        process.wait()
    return time.perf_counter() - start


def median(command: Command, runs: int = 5) -> Run:
    """One run for the output and the memory, then the median time of runs without a wrapper."""
    first = once(command)
    times = sorted(wall_time(command) for _ in range(runs))
    return Run(times[runs // 2], first.peak_bytes, first.output, first.timed_out)


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.1f} ms" if seconds < 1 else f"{seconds:.2f} s"


def size(peak_bytes: float) -> str:
    mebibytes = peak_bytes / (1 << 20)
    return f"{mebibytes:.1f} MiB" if mebibytes < 100 else f"{mebibytes:,.0f} MiB"


def table(title: str, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n### {title}\n\n| {' | '.join(columns)} |\n|{' --- |' * len(columns)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
