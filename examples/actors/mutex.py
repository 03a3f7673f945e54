"""Mutual exclusion (Ricart and Agrawala, 1981). Each node wants the resource once.

The mistake: nothing breaks a tie between equal timestamps, so each gives way to the other.
"""

import sys
from dataclasses import dataclass, field
from typing import Any

import ksync


@dataclass
class Node(ksync.Actor):
    peers: tuple[str, ...]
    mistake: bool
    mode: str = "idle"
    clock: int = 0
    replies: int = 0
    put_off: set[str] = field(default_factory=set)

    @ksync.spontaneous
    def want(self) -> None:
        if self.mode == "idle" and self.clock <= len(self.peers):
            self.mode, self.clock = "wanting", self.clock + 1
            for peer in self.peers:
                self.send(peer, ("request", self.clock))

    def on_message(self, sender: str, message: Any) -> None:
        stamp: int
        match self.mode, message:
            case _, ("request", stamp) if self.goes_before(sender, stamp):
                self.put_off.add(sender)
            case mode, ("request", stamp):
                self.clock = max(self.clock, stamp) if mode == "idle" else self.clock
                self.send(sender, "reply")
            case "wanting", "reply":
                self.replies += 1
                if self.replies == len(self.peers):
                    self.mode, self.clock, self.replies = "inside", 0, 0
                    self.send("resource", "acquire")
            case "inside", "acquired":
                self.send("resource", "release")
            case "inside", "released":
                for peer in sorted(self.put_off):
                    self.send(peer, "reply")
                self.mode, self.put_off = "done", set()
            case _:
                self.defer()

    def goes_before(self, rival: str, stamp: int) -> bool:
        wins_tie = self.clock == stamp and self.name < rival and not self.mistake
        return self.mode == "inside" or self.mode == "wanting" and (self.clock < stamp or wins_tie)

    def is_waiting(self) -> bool:
        return self.mode in ("wanting", "inside")


@dataclass
class Resource(ksync.Actor):
    is_held: bool = False

    def on_message(self, sender: str, message: str) -> None:
        assert message == "release" or not self.is_held, "two nodes are inside"
        self.is_held = message == "acquire"
        self.send(sender, message + "d")


def system(size: int, mistake: bool = False) -> ksync.System:
    names = [f"n{i}" for i in range(size)]
    nodes = {me: Node(tuple(n for n in names if n != me), mistake) for me in names}
    return ksync.System.of_actors({**nodes, "resource": Resource()})


if __name__ == "__main__":
    print(ksync.verify(system(3, mistake="--mistake" in sys.argv)))
