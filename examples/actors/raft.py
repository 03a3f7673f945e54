"""The election of Raft (Ongaro and Ousterhout, 2014), for a few terms.

The mistake: a candidate forgets that it has voted for itself, and can vote for a rival too.
"""

import sys
from dataclasses import dataclass, field
from typing import Any

import ksync


@dataclass
class Server(ksync.Actor):
    peers: tuple[str, ...]
    last_term: int
    mistake: bool
    term: int = 0
    role: str = "follower"
    has_voted: bool = False
    votes: int = 0

    @ksync.spontaneous
    def time_out(self) -> None:
        if self.role != "leader" and self.term < self.last_term:
            self.term += 1
            self.role, self.has_voted, self.votes = "candidate", not self.mistake, 1
            for peer in self.peers:
                self.send(peer, ("request", self.term))

    def on_message(self, sender: str, message: Any) -> None:
        kind, term = message
        if term > self.term:
            self.term, self.role, self.has_voted, self.votes = term, "follower", False, 0
        if term < self.term:
            return
        if kind == "request" and not self.has_voted:
            self.has_voted = True
            self.send(sender, ("vote", term))
        if kind == "vote" and self.role == "candidate":
            self.votes += 1
            if 2 * self.votes > len(self.peers) + 1:
                self.role, self.votes = "leader", 0
                self.send("observer", ("leads", term))


@dataclass
class Observer(ksync.Actor):
    led: set[int] = field(default_factory=set)

    def on_message(self, sender: str, message: Any) -> None:
        assert message[1] not in self.led, "two leaders in one term"
        self.led.add(message[1])


def system(size: int, terms: int = 2, mistake: bool = False) -> ksync.System:
    names = [f"s{i}" for i in range(size)]
    servers = {me: Server(tuple(n for n in names if n != me), terms, mistake) for me in names}
    return ksync.System.of_actors({**servers, "observer": Observer()})


if __name__ == "__main__":
    print(ksync.verify(system(3, mistake="--mistake" in sys.argv)))
