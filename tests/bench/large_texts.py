"""Models of about a given number of transitions, to show that the readers take linear time."""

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
