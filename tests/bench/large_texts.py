"""Models of any size, to show that reading them, and verifying simple ones, takes linear time."""

from collections.abc import Callable

STEPS = 1000


def types(count: int) -> str:
    processes = count // STEPS
    steps = "".join(f"next!message{i % 50}; " for i in range(STEPS))
    return "".join(
        f"p{p}: {steps.replace('next', f'p{(p + 1) % processes}')}end\n" for p in range(processes)
    )


def mpstk(count: int) -> str:
    entries = types(count).replace("!", "⊕").replace(";", " .").splitlines()
    return ",\n".join(f"s[{entry.replace(':', ']:')}" for entry in entries)


def scribble(count: int) -> str:
    """Choices in a row."""
    choice = " or ".join(f"{{ message{i}(x: Int) from A to B; }}\n" for i in range(50))
    return "global protocol P(role A, role B) {\n" + f"choice at A {choice}" * (count // 100) + "}"


def dot(count: int) -> str:
    edges = (
        f'{i // 50} -> {i // 50 + 1} [label="A!message{i % 50}(x: Int)"];' for i in range(count)
    )
    return "digraph A {\n" + "\n".join(edges) + "\n}"


FORMATS: dict[str, Callable[[int], str]] = {
    "types": types,
    "scribble": scribble,
    "mpstk": mpstk,
    "dot": dot,
}


def kinds(count: int) -> str:
    """A client and a server with so many kinds of request, each with its own answer."""
    return "".join(
        f"{me}: rec x . {{"
        + ",\n".join(f"{peer}{first}ask{i}; {peer}{second}answer{i}; x" for i in range(count))
        + "}\n"
        for me, peer, first, second in (("client", "server", *"!?"), ("server", "client", *"?!"))
    )


def callers(count: int) -> str:
    """So many clients, which each send one message to a server that takes it from anyone."""
    machine = ".outputs {}\n.state graph\n{}\n.marking start\n{}.end\n"
    return machine.format("server", "start * ? hello start", ".final start\n") + "".join(
        machine.format(f"client{i}", "start server ! hello done", "") for i in range(count)
    )


def counted(count: int) -> str:
    """Likewise, but the server ends after one message from each."""
    clients = "".join(f"client{i}: server!hello; end\n" for i in range(count))
    return f"server: {'*?hello; ' * count}end\n{clients}"


def relay(count: int) -> str:
    """So many Scribble roles, which pass one message along."""
    roles = ", ".join(f"role R{i}" for i in range(count))
    steps = "".join(f"baton() from R{i} to R{i + 1};\n" for i in range(count - 1))
    return f"global protocol Relay({roles}) {{\n{steps}}}"


# With the sizes at which the benchmark verifies them.
WIDE_MODELS: dict[str, tuple[Callable[[int], str], int]] = {
    "kinds of request": (kinds, 30_000),
    "clients that send to `*?`": (callers, 10_000),
    "clients of a server that counts them": (counted, 10_000),
    "roles in a relay": (relay, 10_000),
}
