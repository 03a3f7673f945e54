"""Checks that each folder of lib uses only those before it, and that no units form a circle."""

import graphlib
import re
import sys
from pathlib import Path

LIB = Path(__file__).resolve().parents[1] / "lib"
FOLDERS = [
    "support",
    "model",
    "network",
    "semantics",
    "chart",
    "automata",
    "explore",
    "engines",
    "portfolio",
    "witness",
    "protocol",
    "actors",
    "query",
    "unfold",
    "read",
    "write",
]


def engine_of(unit: str) -> str | None:
    parts = unit.split("/")
    return parts[1] if parts[0] == "engines" and len(parts) > 2 else None


def problem_with(unit: str, used: str) -> str | None:
    if FOLDERS.index(used.split("/")[0]) > FOLDERS.index(unit.split("/")[0]):
        return "a folder that comes after it"
    if engine_of(used) not in (None, engine_of(unit)):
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
