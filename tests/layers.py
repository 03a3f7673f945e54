"""Checks that each folder of lib uses only those before it, and that no units form a circle."""

import graphlib
import re
import sys
from pathlib import Path

LIB = Path(__file__).resolve().parents[1] / "lib"
ENGINES = ["exchanges", "queues", "reactions", "windows"]
FOLDERS = [
    "support",
    "model",
    "network",
    "chart",
    "automata",
    *ENGINES,
    "query",
    "unfold",
    "read",
    "write",
]


def problem_with(unit: str, used: str) -> str | None:
    folder, other = unit.split("/")[0], used.split("/")[0]
    if FOLDERS.index(other) > FOLDERS.index(folder):
        return "a folder that comes after it"
    if folder != other and {folder, other} <= set(ENGINES):
        return "another engine"
    if folder != other and other in ENGINES and used != f"{other}/engine":
        return "the inside of an engine"
    if "/reductions/" in unit and used.endswith("/worker"):
        return "the whole worker"
    return None


def main() -> int:
    """A .c file and its .h count as one unit."""
    uses: dict[str, set[str]] = {}
    for path in LIB.rglob("*.[ch]"):
        unit = path.relative_to(LIB).with_suffix("").as_posix()
        included = set(re.findall(r'^#include "(.*)\.h"', path.read_text(), re.M))
        uses.setdefault(unit, set()).update(included - {unit})
    problems = [
        f"lib/{unit} uses {problem}: {used}"
        for unit in sorted(uses)
        for used in sorted(uses[unit])
        if (problem := problem_with(unit, used))
    ]
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as circle:
        problems.append(f"these depend on each other in a circle: {' '.join(circle.args[1])}")
    for problem in problems:
        print(f"lint: {problem}", file=sys.stderr)
    return bool(problems)


if __name__ == "__main__":
    sys.exit(main())
