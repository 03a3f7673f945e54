"""Switches off each reduction and each method, on a model where it pays."""

import re
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from measure import duration, table

ENGINES = Path(__file__).resolve().parents[2] / "lib" / "engines"
MOST_SECONDS = 60
PATIENCE = 5  # how many times as long a query gets without its switch, and at least 1 s


class Query(NamedTuple):
    question: str
    queues: str
    model: str  # a name and a size, or a path from KSYNC_CORPUS
    capacity: str = "unbounded"

    def __str__(self) -> str:
        room = "" if self.capacity == "unbounded" else f" of size {self.capacity}"
        return f"{self.question} of {Path(self.model).name} on {self.queues}{room}"


class Outcome(NamedTuple):
    verdict: str
    nodes: int
    seconds: float

    def __str__(self) -> str:
        return f"{self.verdict}, {duration(self.seconds)}, {self.nodes:,}"


REDUCTIONS = {
    "lazy sends": Query("degree", "mailboxes", "kmc/bounds.txt"),
    "shut mailboxes": Query("degree", "mailboxes", "stray-mail 12"),
    "hopeless nodes": Query("safety", "mailboxes", "burst 256"),
    "stubborn sets": Query("degree", "mailboxes", "philosophers 9"),
    "awaited messages": Query("degree", "mailboxes", "burst 256"),
    "ceiling": Query("degree", "mailboxes", "alltoall 5"),
    "supply": Query("safety", "mailboxes", "alltoall 5"),
    "antichain": Query("degree", "mailboxes", "../families/german-4.fsa"),
    "merging": Query("verify", "pairs", "burst 64"),
    "pooling": Query("verify", "pairs", "alltoall 40"),
    "stubborn processes": Query("verify", "mailboxes", "clients 40"),
    "cutting": Query("verify", "pairs", "stray-mail 40"),
    "freezing": Query("verify", "pairs", "hidden-hang 40"),
    "collecting": Query("degree", "mailboxes", "commit 40"),
    "foresight": Query("verify", "pairs", "strict-commit 40"),
    "lazy buffering": Query("verify", "pairs", "clients 63", "0+"),
    "eager handover": Query("verify", "pairs", "commit 40", "0+"),
    "confluence": Query("verify", "pairs", "paxos 9"),
    "symmetry": Query("verify", "pairs", "raft 7"),
    "loosening": Query("verify", "mailboxes", "paxos 7"),
    "postponing": Query("verify", "pairs", "mutex 5"),
}
METHODS = {
    "exchanges": Query("degree", "mailboxes", "alltoall 5"),
    "plain": Query("verify", "pairs", "philosophers 6"),
    "reduced": Query("verify", "pairs", "commit 40"),
    "bounded": Query("reach", "channels", "scm/mcscm_server_two_clients.scm"),
    "capped": Query("degree", "pairs", "chorgram/bottomup/ice17/simple.fsa"),
    "single run": Query("verify", "pairs", "relay 10000"),
    "sampling": Query("verify", "pairs", "../families/german-4.fsa"),
    "reactions": Query("verify", "pairs", "paxos 9"),
    "widening": Query("verify", "pairs", "kmc/july3.txt"),
    "folded runs": Query("verify", "channels", "scm/mcscm_brp.scm"),
    "neighbourhoods": Query("verify", "pairs", "philosophers 16"),
    "order": Query("verify", "pairs", "window 3"),
}


def declared(header: str, prefix: str, queries: dict[str, Query]) -> list[str]:
    """The names in a header, in the order of their bits. Each must have a query."""
    found = re.findall(rf"^ +{prefix}(\w+)(?: = 1 << \d+)?,", (ENGINES / header).read_text(), re.M)
    names = [name.lower().replace("_", " ") for name in found]
    if odd := set(names) ^ set(queries):
        sys.exit(f"{header} and {Path(__file__).name} differ in: {', '.join(sorted(odd))}")
    return names


def print_tables(without: Path, find: Callable[[str], Path | None]) -> None:
    """`find` gives the file of a model, or None for a public one that is not at hand."""

    def ask(
        query: Query, file: Path, limit: float, reductions: int = 0, methods: int = 0
    ) -> Outcome:
        settings = reductions, methods, limit, query.question, query.queues, query.capacity
        output = subprocess.check_output([without, *map(str, settings), file], text=True)
        verdict, nodes, seconds = output.split()
        return Outcome(verdict, int(nodes), float(seconds))

    def rows(kind: str, names: list[str], queries: dict[str, Query]) -> Iterator[list[object]]:
        for bit, name in enumerate(names):
            query = queries[name]
            file = find(query.model)
            if not file:
                yield [name, query, "skipped: KSYNC_CORPUS is not set", "", ""]
                continue
            on = ask(query, file, MOST_SECONDS)
            off = ask(query, file, max(1, PATIENCE * on.seconds), **{kind: 1 << bit})
            if on.verdict == "unknown" or off.verdict not in (on.verdict, "unknown"):
                sys.exit(f"{query}: {on.verdict} with {name}, and {off.verdict} without")
            gain = off.seconds / on.seconds
            yield [name, query, on, off, f"{'over ' * (off.verdict == 'unknown')}{gain:,.1f}×"]

    reductions = declared("reductions.h", "KS_REDUCE_", REDUCTIONS)
    methods = declared("engine.h", "KS_METHOD_", METHODS)
    columns = ["query", "with: CPU time, nodes", "without", "gain"]
    table("Reductions", ["reduction", *columns], rows("reductions", reductions, REDUCTIONS))
    table("Methods", ["method", *columns], rows("methods", methods, METHODS))
