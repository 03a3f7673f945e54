"""Reliable broadcast: whoever first hears the news passes it on, in case its source crashes.

The mistake: nobody passes it on, so a crash between two sends leaves the survivors divided.
"""

import sys
from dataclasses import dataclass

import ksync


@dataclass
class Node(ksync.Actor):
    peers: tuple[str, ...]
    mistake: bool
    has_news: bool = False

    def on_start(self) -> None:
        if self.name == "n0":
            self.spread()

    def on_message(self, sender: str, message: str) -> None:
        if not self.has_news and not self.mistake:
            self.spread()
        self.has_news = True

    def spread(self) -> None:
        self.has_news = True
        for peer in self.peers:
            self.send(peer, "news")


def survivors_agree(world: ksync.World) -> bool:
    return len({node.has_news for name, node in world.items() if name not in world.crashed}) <= 1


def model(size: int, mistake: bool = False) -> ksync.Model:
    names = [f"n{i}" for i in range(size)]
    return ksync.Model(
        {me: Node(tuple(n for n in names if n != me), mistake) for me in names},
        crashes=ksync.Crashes(names, at_most=size - 2),
        eventually={"survivors agree": survivors_agree},
    )


if __name__ == "__main__":
    print(ksync.verify(model(4, mistake="--mistake" in sys.argv)))
