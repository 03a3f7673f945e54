"""The echo wave (Chang, 1982), on a complete graph.

The mistake: a node passes the wave back to its parent at once, which takes that for its echo.
"""

import sys
from dataclasses import dataclass

import ksync


@dataclass
class Node(ksync.Actor):
    neighbours: tuple[str, ...]
    mistake: bool
    parent: str | None = None  # the initiator is its own
    heard: int = 0

    def on_start(self) -> None:
        if self.parent == self.name:
            self.spread()

    def on_message(self, sender: str, message: str) -> None:
        assert self.heard < len(self.neighbours), "a message comes after the echo"
        self.heard += 1
        if self.parent is None:
            self.parent = sender
            self.spread()
        if self.heard == len(self.neighbours) and self.parent != self.name:
            self.send(self.parent, "wave")

    def spread(self) -> None:
        for neighbour in self.neighbours:
            if neighbour != self.parent or self.mistake:
                self.send(neighbour, "wave")

    def is_waiting(self) -> bool:
        return self.heard < len(self.neighbours)


def system(size: int, mistake: bool = False) -> ksync.System:
    names = [f"n{i}" for i in range(size)]
    nodes = {me: Node(tuple(n for n in names if n != me), mistake) for me in names}
    nodes["n0"].parent = "n0"
    return ksync.System.of_actors(nodes)


if __name__ == "__main__":
    print(ksync.verify(system(4, mistake="--mistake" in sys.argv)))
