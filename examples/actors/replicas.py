"""A store on two replicas, which doc/replicas.md mends step by step: python3 replicas.py STEP"""

import sys
from dataclasses import dataclass, replace
from typing import Any

import ksync


@dataclass
class Client(ksync.Actor):
    reads_from: str = "backup"
    confirmed: int = 0
    is_done: bool = False

    def on_start(self) -> None:
        self.send("primary", ("write", 1))
        self.send("primary", ("write", 2))

    def on_message(self, sender: str, message: Any) -> None:
        match message:
            case "stored", version:
                self.confirmed = max(self.confirmed, version)
                if version == 2:
                    self.send(self.reads_from, "read")
            case "value", version:
                assert version == 2, "a stale read"
                self.is_done = True

    def is_waiting(self) -> bool:
        return not self.is_done


@dataclass
class Replica(ksync.Actor):
    version: int = 0

    def on_message(self, sender: str, message: Any) -> None:
        match message:
            case "write", version:
                self.store(version)
                self.pass_on(version)
            case "read":
                self.send(sender, ("value", self.version))

    def store(self, version: int) -> None:
        self.version = version

    def pass_on(self, version: int) -> None:
        if self.name == "primary":
            self.send("backup", ("write", version))
            self.send("client", ("stored", version))


def service(client: Client, replica: type[Replica]) -> dict[str, ksync.Actor]:
    return {"client": client, "primary": replica(), "backup": replica()}


steps = {"assertion": ksync.Model(service(Client(), Replica))}
steps["read-primary"] = ksync.Model(service(Client(reads_from="primary"), Replica))


def is_on_both(world: ksync.World) -> bool:
    oldest = min(world["primary"].version, world["backup"].version)
    return bool(oldest >= world["client"].confirmed)


steps["invariant"] = replace(steps["read-primary"], always={"on both replicas": is_on_both})


class ChainedReplica(Replica):
    def pass_on(self, version: int) -> None:
        if self.name == "primary":
            self.send("backup", ("write", version))
        else:
            self.send("client", ("stored", version))


steps["chain"] = replace(steps["invariant"], actors=service(Client(), ChainedReplica))
steps["unordered"] = replace(steps["chain"], network=ksync.Network(unordered=True))


class CarefulReplica(ChainedReplica):
    def store(self, version: int) -> None:
        self.version = max(self.version, version)


steps["newest"] = replace(steps["unordered"], actors=service(Client(), CarefulReplica))
steps["crash"] = replace(
    steps["newest"], crashes=ksync.Crashes(["primary", "backup"], at_most=1, restart=True)
)


class DurableReplica(CarefulReplica):
    durable = ("version",)


steps["disk"] = replace(steps["crash"], actors=service(Client(), DurableReplica))


class PersistentClient(Client):
    @ksync.when_idle
    def retry(self) -> None:
        if not self.is_done:
            self.send("primary", ("write", 2))


steps["retry"] = replace(steps["disk"], actors=service(PersistentClient(), DurableReplica))
steps["outage"] = replace(steps["retry"], crashes=ksync.Crashes(["backup"], restart=False))

if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.argv[1] not in steps:
        sys.exit(f"Name one of these steps: {', '.join(steps)}")
    print(ksync.verify(steps[sys.argv[1]]))
