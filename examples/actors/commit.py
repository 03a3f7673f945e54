"""Two-phase commit (Gray, 1978), with a coordinator that may give up on the votes.

The mistake: a worker that has voted yes gives up too, and aborts by itself.
"""

import sys
from dataclasses import dataclass

import ksync


@dataclass
class Coordinator(ksync.Actor):
    workers: tuple[str, ...]
    votes: int = 0
    has_decided: bool = False

    def on_start(self) -> None:
        for worker in self.workers:
            self.send(worker, "prepare")

    def on_message(self, sender: str, message: str) -> None:
        self.votes += not self.has_decided
        if message == "no" or self.votes == len(self.workers):
            self.decide("abort" if message == "no" else "commit")

    @ksync.spontaneous
    def time_out(self) -> None:
        self.decide("abort")

    def decide(self, outcome: str) -> None:
        if not self.has_decided:
            self.has_decided, self.votes = True, 0
            for worker in self.workers:
                self.send(worker, outcome)


@dataclass
class Worker(ksync.Actor):
    mistake: bool
    stage: str = "working"

    def on_message(self, sender: str, message: str) -> None:
        if message == "prepare":
            vote = self.choose(["yes", "no"])
            self.stage = "prepared" if vote == "yes" else "abort"
            self.send(sender, vote)
        else:
            assert self.stage in ("prepared", message), "the outcomes differ"
            self.stage = message

    @ksync.spontaneous
    def time_out(self) -> None:
        if self.mistake and self.stage == "prepared":
            self.stage = "abort"

    def is_waiting(self) -> bool:
        return self.stage == "prepared"


def system(size: int, mistake: bool = False) -> ksync.System:
    workers = {f"w{i}": Worker(mistake) for i in range(size)}
    return ksync.System.of_actors({"coordinator": Coordinator(tuple(workers)), **workers})


if __name__ == "__main__":
    print(ksync.verify(system(3, mistake="--mistake" in sys.argv)))
