"""Go-back-N, over links that may lose anything. Frames are numbered modulo twice the window.

The mistake: the receiver tells frames apart only modulo the window, so an old one looks new.
"""

import sys
from dataclasses import dataclass
from typing import Any

import ksync


@dataclass
class Sender(ksync.Actor):
    window: int
    oldest: int = 0
    outstanding: int = 0

    @ksync.spontaneous
    def transmit(self) -> None:
        if self.outstanding < self.window:
            number = (self.oldest + self.outstanding) % (2 * self.window)
            self.send("receiver", ("frame", number), lossy=True)
            self.outstanding += 1

    @ksync.spontaneous
    def time_out(self) -> None:
        self.outstanding = 0

    def on_message(self, sender: str, message: Any) -> None:
        arrived = (message[1] - self.oldest) % (2 * self.window)
        assert arrived <= self.window, "an acknowledgement lies outside the window"
        self.oldest, self.outstanding = message[1], max(0, self.outstanding - arrived)


@dataclass
class Receiver(ksync.Actor):
    window: int
    modulus: int
    expected: int = 0

    def on_message(self, sender: str, message: Any) -> None:
        if (message[1] - self.expected) % self.modulus == 0:
            assert message[1] == self.expected, "a frame is delivered twice"
            self.expected = (self.expected + 1) % (2 * self.window)
        self.send(sender, ("ack", self.expected), lossy=True)


def system(size: int, mistake: bool = False) -> ksync.System:
    receiver = Receiver(size, size if mistake else 2 * size)
    return ksync.System.of_actors({"sender": Sender(size), "receiver": receiver})


if __name__ == "__main__":
    print(ksync.verify(system(2, mistake="--mistake" in sys.argv)))
