"""Verifies one row of a table of models, and prints the verdict, the CPU time and the nodes.

Without arguments, it prints how many calls of a handler the library gets answered in a second.
"""

import importlib
import sys
import threading
import time
from dataclasses import dataclass, field
from typing import Any, cast

import ksync

BALLOTS = 100
KINDS = ("write", "prepare", "promise", "accept", "accepted", "stale")


@dataclass
class Replica(ksync.Actor):
    """It has the size of a server of Paxos, and likewise ignores five messages in six."""

    peers: tuple[str, ...] = ("client",)
    ballot: tuple[int, str] = (0, "")
    proposal: tuple[str, ...] = ("client", "A")
    promises: dict[str, Any] = field(default_factory=lambda: {"a": (), "b": ()})
    backers: set[str] = field(default_factory=lambda: {"a"})
    accepted: tuple[Any, ...] = ()
    majority: int = 2
    has_decided: bool = False

    @ksync.spontaneous
    def time_out(self) -> None:
        self.ballot, self.accepted = (min(self.ballot[0] + 1, BALLOTS), ""), ()
        self.promises, self.backers, self.has_decided = {"a": (), "b": ()}, {"a"}, False

    def on_message(self, sender: str, message: Any) -> None:
        ballot: tuple[int, str]
        match message:
            case ("read",):
                self.defer()
            case _ if self.has_decided:
                pass
            case ("write", value) if not self.proposal:
                self.proposal = (sender, value)
            case ("prepare", ballot) if ballot > self.ballot:
                self.ballot = ballot
                self.send(sender, ("promise", ballot, self.accepted))
            case ("promise", ballot) if ballot == self.ballot:
                self.promises[sender] = self.accepted
            case ("accept", ballot) if ballot >= self.ballot:
                self.ballot, self.accepted = ballot, (ballot, self.proposal)
                self.send(sender, ("accepted", ballot))
            case ("accepted", ballot) if ballot == self.ballot:
                self.backers.add(sender)
                self.has_decided = len(self.backers) == self.majority


class Client(ksync.Actor):
    """It sends any one message, so the search has little to do but to call the replica."""

    def on_start(self) -> None:
        self.send("replica", (self.choose(KINDS), (self.choose(range(BALLOTS)), "")))

    def on_message(self, sender: str, message: Any) -> None:
        pass


def calls_per_second() -> float:
    """One run counts the calls. The time is the least of five others, with the search included."""
    model, calls = ksync.Model({"replica": Replica(), "client": Client()}), []
    threading.settrace(lambda frame, *_: calls.append(frame.f_code.co_name))
    ksync.verify(model).require_safe()
    threading.settrace(cast(Any, None))
    times = []
    for _ in range(5):
        start = time.process_time()
        ksync.verify(model)
        times.append(time.process_time() - start)
    return calls.count("on_message") / min(times)


def main(folder: str, call: str, options: str, seconds: str, threads: str = "1") -> None:
    sys.path.append(folder)
    module = call.split(".")[0]
    model = eval(call, {module: importlib.import_module(module)})
    start = time.process_time()
    limits = ksync.Limits(seconds=float(seconds), threads=int(threads))
    result = ksync.verify(model, limits, **eval(f"dict({options})"))
    print(result.verdict.value, time.process_time() - start, result.nodes)


if __name__ == "__main__":
    if sys.argv[1:]:
        main(*sys.argv[1:])
    else:
        print(round(calls_per_second()))
