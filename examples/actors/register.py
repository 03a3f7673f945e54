"""A register on three replicas (Attiya, Bar-Noy and Dolev, 1995), checked for linearizability.

The mistake: a read is answered from one replica alone.
"""

import sys
from dataclasses import dataclass, field
from typing import Any

import ksync

Stamp = tuple[int, str]


@dataclass
class Client(ksync.Actor):
    """It writes to one replica, and then reads from another."""

    writes_to: str
    reads_from: str
    is_done: bool = False

    def call(self, replica: str, *operation: str) -> None:
        self.announce(ksync.Call(operation))
        self.send(replica, operation)

    def on_start(self) -> None:
        self.call(self.writes_to, "write", self.name)

    def on_message(self, sender: str, message: Any) -> None:
        if message == "written":
            self.announce(ksync.Return())
            self.call(self.reads_from, "read")
        else:
            self.announce(ksync.Return(message[1]))
            self.is_done = True

    def is_waiting(self) -> bool:
        return not self.is_done


@dataclass
class Replica(ksync.Actor):
    """It asks a majority for the newest value, and stores at a majority before it replies."""

    peers: tuple[str, ...]
    mistake: bool
    newest: tuple[Stamp, str | None] = ((0, ""), None)
    request: Any = None
    reply: Any = None
    heard: set[str] = field(default_factory=set)

    def tell_peers(self, *message: Any) -> None:
        self.heard = {self.name}
        for peer in self.peers:
            self.send(peer, message)

    def completes_majority(self, peer: str) -> bool:
        self.heard.add(peer)
        return 2 * len(self.heard) > len(self.peers) + 1

    def on_message(self, sender: str, message: Any) -> None:
        request: Any
        match message:
            case ("read",) if self.mistake:
                self.send(sender, ("value", self.newest[1]))
            case ("read" | "write", *_):
                if self.request:
                    self.stash()
                self.request = sender, message
                self.tell_peers("query", self.request)
            case ("query", request):
                self.send(sender, ("answer", request, self.newest))
            case ("answer", request, newest) if request == self.request and not self.reply:
                self.newest = max(self.newest, newest)
                if self.completes_majority(sender):
                    self.reply = "value", self.newest[1]
                    if request[1][0] == "write":
                        self.newest = (self.newest[0][0] + 1, self.name), request[1][1]
                        self.reply = "written"
                    self.tell_peers("store", request, self.newest)
            case ("store", request, newest):
                self.newest = max(self.newest, newest)
                self.send(sender, ("stored", request))
            case ("stored", request) if request == self.request and self.completes_majority(sender):
                self.send(request[0], self.reply)
                self.request, self.reply, self.heard = None, None, set()


def model(clients: int, mistake: bool = False) -> ksync.Model:
    names = ["r0", "r1", "r2"]
    replicas = {me: Replica(tuple(n for n in names if n != me), mistake) for me in names}
    return ksync.Model(
        {**replicas, **{f"c{i}": Client(names[i % 3], names[(i + 1) % 3]) for i in range(clients)}},
        network=ksync.Network(unordered=True),
        monitors={"history": ksync.Linearizable(ksync.Register())},
    )


if __name__ == "__main__":
    print(ksync.verify(model(1, mistake="--mistake" in sys.argv)))
