"""Single-decree Paxos (Lamport, 1998). Each proposer has one ballot, and proposes its number.

The mistake: a proposer pushes its own value although an acceptor has already accepted another.
"""

import sys
from dataclasses import dataclass
from typing import Any

import ksync


@dataclass
class Acceptor(ksync.Actor):
    promised: int = 0
    accepted: tuple[int, int] = (0, 0)  # a ballot and its value

    def on_message(self, sender: str, message: Any) -> None:
        ballot: int
        match message:
            case "prepare", ballot if ballot >= self.promised:
                self.promised = ballot
                self.send(sender, ("promise", self.accepted))
            case "accept", ballot, value if ballot >= self.promised:
                self.promised, self.accepted = ballot, (ballot, value)
                self.send(sender, "accepted")


@dataclass
class Proposer(ksync.Actor):
    ballot: int
    acceptors: tuple[str, ...]
    mistake: bool
    phase: str = "preparing"
    answers: int = 0
    latest: tuple[int, int] = (0, 0)

    def on_start(self) -> None:
        for acceptor in self.acceptors:
            self.send(acceptor, ("prepare", self.ballot))

    def on_message(self, sender: str, message: Any) -> None:
        accepted: tuple[int, int]
        match self.phase, message:
            case "preparing", ("promise", accepted):
                self.latest = max(self.latest, accepted)
                if self.completes_quorum("proposing"):
                    for acceptor in self.acceptors:
                        self.send(acceptor, ("accept", self.ballot, self.value()))
            case "proposing", "accepted":
                if self.completes_quorum("done"):
                    self.send("learner", ("chosen", self.value()))

    def completes_quorum(self, next_phase: str) -> bool:
        self.answers += 1
        if 2 * self.answers > len(self.acceptors):
            self.phase, self.answers = next_phase, 0
        return self.phase == next_phase

    def value(self) -> int:
        return self.ballot if self.mistake else self.latest[1] or self.ballot


@dataclass
class Learner(ksync.Actor):
    chosen: int | None = None

    def on_message(self, sender: str, message: Any) -> None:
        assert self.chosen in (None, message[1]), "two values are chosen"
        self.chosen = message[1]


def system(size: int, proposers: int = 2, mistake: bool = False) -> ksync.System:
    acceptors = tuple(f"a{i}" for i in range(size))
    actors: dict[str, ksync.Actor] = {name: Acceptor() for name in acceptors}
    actors |= {f"p{b}": Proposer(b, acceptors, mistake) for b in range(1, proposers + 1)}
    return ksync.System.of_actors(actors | {"learner": Learner()})


if __name__ == "__main__":
    print(ksync.verify(system(3, mistake="--mistake" in sys.argv)))
