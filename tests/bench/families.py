"""Generates scalable protocols as fsa text: `families.py NAME SIZE [SHUFFLE_SEED]`."""

import random
import sys
from collections.abc import Callable
from dataclasses import dataclass

# A move is (source, peer, "!" or "?", message, target). A machine starts in its first source.
Move = tuple[str, str, str, str, str]
Model = dict[str, list[Move]]


def _line(actions: list[list[tuple[str, str, str]]], loops: bool) -> list[Move]:
    """A chain of states, with one or more alternative actions at each step."""
    return [
        (f"s{i}", peer, mark, message, f"s{(i + 1) % len(actions) if loops else i + 1}")
        for i, alternatives in enumerate(actions)
        for peer, mark, message in alternatives
    ]


def burst(n: int) -> Model:
    """Two peers each send n messages of three kinds, then receive n, for ever."""
    return {
        me: _line([[(other, mark, m) for m in "abc"] for mark in "!" * n + "?" * n], True)
        for me, other in (("p0", "p1"), ("p1", "p0"))
    }


def ring(n: int) -> Model:
    """Each peer sends to its right, then receives from its left, for ever."""
    return {
        f"p{i}": _line([[(f"p{(i + 1) % n}", "!", "v")], [(f"p{(i - 1) % n}", "?", "v")]], True)
        for i in range(n)
    }


def pipeline(n: int) -> Model:
    """Stages pass values on."""
    model = {}
    for i in range(n):
        steps = [(i - 1, "?"), (i + 1, "!")]
        model[f"p{i}"] = _line([[(f"p{j}", mark, "v")] for j, mark in steps if 0 <= j < n], True)
    return model


def alltoall(n: int, loops: bool = False) -> Model:
    """Each peer sends to all others, then receives from them in any order, once."""
    model = {}
    for i in range(n):
        others = [f"p{j}" for j in range(n) if j != i]
        sends = [[(other, "!", "v")] for other in others]
        model[f"p{i}"] = _line(sends + [[(other, "?", "v") for other in others]] * (n - 1), loops)
    return model


def alltoall_forever(n: int) -> Model:
    """The same, round after round."""
    return alltoall(n, True)


def clients(n: int) -> Model:
    """A server answers each request with one of two replies."""
    replies = ("ok", "ko")
    model: Model = {"server": []}
    for client in (f"p{i}" for i in range(n)):
        model["server"].append(("idle", client, "?", "req", f"for_{client}"))
        model["server"] += [(f"for_{client}", client, "!", reply, "idle") for reply in replies]
        model[client] = _line(
            [[("server", "!", "req")], [("server", "?", r) for r in replies]], True
        )
    return model


def commit(n: int) -> Model:
    """Two-phase commit with n voters, for ever."""

    def phase(name: str, i: int, after: str) -> str:
        return f"{name}{i}" if i < n else after

    boss: list[Move] = []
    for i in range(n):
        boss.append((f"ask{i}", f"p{i}", "!", "prepare", phase("ask", i + 1, "commit_wait0")))
        for outcome in ("commit", "abort"):
            told = phase(f"{outcome}_tell", i + 1, "ask0")
            boss.append((f"{outcome}_tell{i}", f"p{i}", "!", outcome, told))
            for vote, then in (("yes", outcome), ("no", "abort")):
                target = phase(f"{then}_wait", i + 1, f"{then}_tell0")
                boss += [(f"{outcome}_wait{i}", f"p{j}", "?", vote, target) for j in range(n)]
    voter = [
        [("boss", "?", "prepare")],
        [("boss", "!", "yes"), ("boss", "!", "no")],
        [("boss", "?", "commit"), ("boss", "?", "abort")],
    ]
    return {"boss": boss} | {f"p{i}": _line(voter, True) for i in range(n)}


def strict_commit(n: int) -> Model:
    """The same, but a voter that has said no accepts only an abort."""
    voter: list[Move] = [("idle", "boss", "?", "prepare", "asked")]
    for vote, outcomes in (("yes", ("commit", "abort")), ("no", ("abort",))):
        voter.append(("asked", "boss", "!", vote, f"said_{vote}"))
        voter += [(f"said_{vote}", "boss", "?", outcome, "idle") for outcome in outcomes]
    return commit(n) | {f"p{i}": voter for i in range(n)}


def roll_call(n: int) -> Model:
    """A boss polls for n votes, and then calls each voter in turn. No reduction helps with that."""
    boss = [
        (f"ask{i}", f"p{i}", "!", "ask", f"ask{i + 1}" if i + 1 < n else "poll0") for i in range(n)
    ]
    for i in range(n):
        counted = f"poll{i + 1}" if i + 1 < n else "call0"
        boss += [(f"poll{i}", f"p{j}", "?", "vote", counted) for j in range(n)]
        boss.append((f"poll{i}", "", "", "tau", f"poll{i}"))
        boss.append((f"call{i}", f"p{i}", "!", "ask", f"hear{i}"))
        boss.append((f"hear{i}", f"p{i}", "?", "vote", f"call{i + 1}" if i + 1 < n else "ask0"))
    voter = _line([[("boss", "?", "ask")], [("boss", "!", "vote")]], True)
    return {"boss": boss} | {f"p{i}": voter for i in range(n)}


def hidden_hang(n: int) -> Model:
    """Beside a roll call, two processes wait for each other."""
    return roll_call(n) | {
        me: _line([[(other, "?", "go")], [(other, "!", "go"), ("boss", "!", "vote")]], False)
        for me, other in (("a", "b"), ("b", "a"))
    }


def stray_mail(n: int) -> Model:
    """Before a roll call, the boss sends a busy clerk a message that it cannot read."""
    model = roll_call(n)
    model["boss"].insert(0, ("start", "clerk", "!", "stray", "ask0"))
    model["clerk"] = [("busy", "", "", "tau", "busy"), ("busy", "boss", "?", "task", "busy")]
    return model


def philosophers(n: int) -> Model:
    """Philosophers ask for two forks. A fork that is held refuses."""
    model: Model = {}
    for i in range(n):
        left, right = f"f{i}", f"f{(i + 1) % n}"
        model[f"p{i}"] = [
            ("think", left, "!", "take", "left"),
            ("left", left, "?", "no", "think"),
            ("left", left, "?", "yes", "half"),
            ("half", right, "!", "take", "right"),
            ("right", right, "?", "no", "drop"),
            ("right", right, "?", "yes", "eat"),
            ("eat", right, "!", "put", "drop"),
            ("drop", left, "!", "put", "think"),
        ]
        users = (f"p{i}", f"p{(i - 1) % n}")
        model[left] = [
            move
            for user, rival in (users, users[::-1])
            for move in (
                ("free", user, "?", "take", f"give_{user}"),
                (f"give_{user}", user, "!", "yes", f"held_{user}"),
                (f"held_{user}", user, "?", "put", "free"),
                (f"held_{user}", rival, "?", "take", f"deny_{rival}"),
                (f"deny_{rival}", rival, "!", "no", f"held_{user}"),
            )
        ]
    return model


@dataclass(frozen=True)
class Family:
    """A generator, with the degree on mailboxes and the queue sizes that Spin gets."""

    model: Callable[[int], Model]
    degree: Callable[[int], int | None]  # None if it is not synchronous
    mailbox_size: Callable[[int], int]
    pair_size: Callable[[int], int]


FAMILIES = {
    "burst": Family(burst, lambda n: 2 * n, lambda n: 2 * n, lambda n: 2 * n),
    "ring": Family(ring, lambda n: n, lambda n: n, lambda n: n),
    "pipeline": Family(pipeline, lambda n: 1, lambda n: 2, lambda n: 2),  # no size is enough
    "alltoall": Family(alltoall, lambda n: n * (n - 1), lambda n: n, lambda n: 1),
    "alltoall-forever": Family(alltoall_forever, lambda n: None, lambda n: 2 * n, lambda n: n),
    "clients": Family(clients, lambda n: 1, lambda n: n, lambda n: 1),
    "commit": Family(commit, lambda n: 1, lambda n: n, lambda n: 2),
    "strict-commit": Family(strict_commit, lambda n: 1, lambda n: n, lambda n: 2),
    "roll-call": Family(roll_call, lambda n: 1, lambda n: n, lambda n: 1),
    "hidden-hang": Family(hidden_hang, lambda n: 1, lambda n: n, lambda n: 1),
    "stray-mail": Family(stray_mail, lambda n: 1, lambda n: n, lambda n: 1),
    "philosophers": Family(philosophers, lambda n: 1, lambda n: 4, lambda n: 2),
}


def fsa(name: str, size: int, shuffle_seed: int | None = None) -> str:
    """With a seed, processes and moves come in a random order, and all names are replaced."""
    machines = [(me, moves[0][0], list(moves)) for me, moves in FAMILIES[name].model(size).items()]
    dice = random.Random(shuffle_seed)
    aliases: dict[str, str] = {}

    def spell(word: str) -> str:
        if shuffle_seed is None or word in ("!", "?", "", "tau"):
            return word
        return aliases.setdefault(word, f"n{dice.getrandbits(48):x}")

    if shuffle_seed is not None:
        dice.shuffle(machines)
        for _, _, moves in machines:
            dice.shuffle(moves)
    lines = []
    for me, initial, moves in machines:
        lines += [f".outputs {spell(me)}", ".state graph"]
        lines += [" ".join(map(spell, move)) for move in moves]
        lines += [f".marking {spell(initial)}", ".end", ""]
    return "\n".join(lines)


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4) or sys.argv[1] not in FAMILIES:
        sys.exit(f"{__doc__}\nNAME is one of: {', '.join(FAMILIES)}")
    print(fsa(sys.argv[1], *map(int, sys.argv[2:])), end="")
