"""Switches off each reduction and each method, on a model where it pays."""

import os
import re
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from measure import table

HERE = Path(__file__).resolve().parent
ENGINES = HERE.parents[1] / "lib" / "engines"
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


class ActorQuery(NamedTuple):
    call: str  # in the folder of actors beside KSYNC_CORPUS
    options: str = ""

    def __str__(self) -> str:
        return f"verify of `{self.call.split('.', 1)[1]}`"


class Outcome(NamedTuple):
    verdict: str
    nodes: int
    seconds: float

    def __str__(self) -> str:
        return f"{self.verdict}, {self.nodes:,}"


REDUCTIONS: dict[str, Query | ActorQuery] = {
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
    "crowds": Query("verify", "pairs", "counted 1000"),
    "spent messages": ActorQuery("registers.paxos(3)", "allow_unread=True"),
    "spent requests": ActorQuery("registers.abd(3, unordered=False)"),
    "eager steps": ActorQuery("registers.paxos(6)", "allow_unread=True"),
    "eager crashes": ActorQuery("replication.raft(3, 2, 2, unordered=True, restarts=1)"),
    "lean edges": ActorQuery("replication.commit(9)"),
    "one offs": ActorQuery("registers.abd(2)"),
}
METHODS: dict[str, Query | ActorQuery] = {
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


def declared(header: str, prefix: str, queries: dict[str, Query | ActorQuery]) -> dict[str, int]:
    """The names in a header, with their bits. Each must have a query."""
    text = (ENGINES / header).read_text()
    found = re.findall(rf"^ +{prefix}(\w+)(?: = 1 << (\d+))?,", text, re.M)
    bits = {
        name.lower().replace("_", " "): 1 << int(shift or place)
        for place, (name, shift) in enumerate(found)
    }
    if odd := set(bits) ^ set(queries):
        sys.exit(f"{header} and {Path(__file__).name} differ in: {', '.join(sorted(odd))}")
    return bits


def ask_of_system(
    tools: Path, query: Query, file: Path, limit: float, reductions: int = 0, methods: int = 0
) -> Outcome:
    settings = reductions, methods, limit, query.question, query.queues, query.capacity
    output = subprocess.check_output([tools / "without", *map(str, settings), file], text=True)
    verdict, nodes, seconds = output.split()
    return Outcome(verdict, int(nodes), float(seconds))


def ask_of_actors(
    tools: Path, query: ActorQuery, folder: Path, limit: float, reductions: int = 0
) -> Outcome:
    switches = {"KSYNC_LIBRARY": str(tools / "libswitched.so"), "KSYNC_WITHOUT": str(reductions)}
    script = [sys.executable, "-B", str(HERE / "verifying.py")]
    output = subprocess.check_output(
        [*script, str(folder), *query, str(limit)], text=True, env=os.environ | switches
    )
    verdict, seconds, nodes, *_ = output.split()
    return Outcome(verdict, int(nodes), float(seconds))


def print_tables(tools: Path, find: Callable[[str], Path | None]) -> None:
    """`find` gives the file of a model, or None for a public one that is not at hand."""

    def asker(query: Query | ActorQuery) -> Callable[..., Outcome] | None:
        if isinstance(query, Query):
            file = find(query.model)
            return partial(ask_of_system, tools, query, file) if file else None
        folder = find("../actors")
        return partial(ask_of_actors, tools, query, folder) if folder else None

    def rows(
        kind: str, bits: dict[str, int], queries: dict[str, Query | ActorQuery]
    ) -> Iterator[list[object]]:
        for name, bit in bits.items():
            query = queries[name]
            ask = asker(query)
            if not ask:
                yield [name, query, "skipped: KSYNC_CORPUS is not set", "", ""]
                continue
            on = ask(MOST_SECONDS)
            off = ask(max(1, PATIENCE * on.seconds), **{kind: bit})
            if on.verdict == "unknown" or off.verdict not in (on.verdict, "unknown"):
                sys.exit(f"{query}: {on.verdict} with {name}, and {off.verdict} without")
            gain = off.seconds / on.seconds
            yield [name, query, on, off, f"{'over ' * (off.verdict == 'unknown')}{gain:,.1f}×"]

    reductions = declared("reductions.h", "KS_REDUCE_", REDUCTIONS)
    methods = declared("engine.h", "KS_METHOD_", METHODS)
    columns = ["query", "with: verdict, nodes", "without", "faster"]
    table("Reductions", ["reduction", *columns], rows("reductions", reductions, REDUCTIONS))
    table("Methods", ["method", *columns], rows("methods", methods, METHODS))
