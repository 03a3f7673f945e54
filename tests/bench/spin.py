"""Spin's side of the benchmark: pan alone, with partial-order reduction, exploring everything."""

import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

from measure import Run, once

# pan reserves its whole stack at the start, so the depth limit only grows when it has to.
FIRST_DEPTH, DEPTH_FACTOR = 100_000, 8


@dataclass(frozen=True)
class Outcome:
    run: Run
    states: int
    stopped_by: str | None


def explore(promela: str, folder: Path, seconds: int, mebibytes: int) -> Outcome:
    """Gives the last run. Those that only showed the depth limit to be too low are not counted."""
    (folder / "model.pml").write_text(promela)
    limits = [f"-DMEMLIM={mebibytes}", *re.findall(r"-DVECTORSZ=\d+", promela)]
    compiler = ["gcc", "-w", "-O2", "-DSAFETY", *limits, "-o", "pan", "pan.c"]
    for command in (["spin", "-a", "model.pml"], compiler):
        subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
    depth = FIRST_DEPTH
    while True:
        # With -b, reaching the depth limit is an error, which ends the run at once.
        run = once(["./pan", "-E", "-n", "-b", f"-m{depth}"], folder, seconds)
        if "depth limit reached" not in run.output:
            break
        depth = min(depth * DEPTH_FACTOR, depth + (mebibytes << 20) // 256)
    stored = re.search(r"([\d.e+]+) states, stored", run.output)
    out_of_memory = "MEMLIM bound" in run.output or "out of memory" in run.output
    stopped_by = "time" if run.timed_out else "memory" if out_of_memory else None
    if not stopped_by and ("errors: 0" not in run.output or "not completed" in run.output):
        raise RuntimeError(f"pan failed:\n{run.output}")
    return Outcome(run, int(float(stored[1])) if stored else 0, stopped_by)
