"""Monitors, which hear what actors announce, and the one for linearizability."""

from __future__ import annotations

import copy
from dataclasses import dataclass, is_dataclass
from typing import Any, NamedTuple

from .contents import attributes_of, base_of, set_attributes
from .spelling import spell


class Monitor:
    """Its fields are its state, as with an actor. It cannot send, and no actor can see it."""

    __slots__ = ("_ksync_turn",)

    def on_event(self, source: Any, event: Any) -> None:
        """Hears an event within the step that announces it. An exception is a bad state."""

    def is_waiting(self) -> bool:
        """True while it is a fault if no event ever ends that."""
        return False


class Violation(AssertionError):
    """Its text is the whole cause of a bad state."""


@dataclass(frozen=True)
class Call:
    """An actor begins an operation. This replaces any call that it has left open."""

    operation: Any


@dataclass(frozen=True)
class Return:
    """An actor's open call ends with this result."""

    value: Any = None


@dataclass
class Register:
    """Its operations are ("read",) and ("write", value)."""

    value: Any = None

    def apply(self, operation: Any) -> Any:
        if operation[0] == "read":
            return self.value
        self.value = operation[1]
        return None


class _ByFields(NamedTuple):
    """Stands for an object whose class does not say when two are equal."""

    kind: type
    fields: dict[str, Any]

    def apply(self, operation: Any) -> Any:
        made: Any = object.__new__(self.kind)
        set_attributes(made, self.fields.items())
        result = made.apply(operation)
        self.fields.clear()
        self.fields.update(attributes_of(made))
        return result


_BySource = tuple[tuple[Any, Any], ...]
# The object, and the results of the open calls that have taken effect.
_Way = tuple[Any, _BySource]


def _without(pairs: _BySource, source: Any) -> _BySource:
    return tuple([pair for pair in pairs if pair[0] != source])


def _with(pairs: _BySource, source: Any, value: Any) -> _BySource:
    return tuple(sorted([*_without(pairs, source), (source, value)], key=lambda each: str(each[0])))


class _Ways:
    """A set of values that may have no hash."""

    def __init__(self) -> None:
        self._by_text: dict[str, list[_Way]] = {}

    def add(self, way: _Way) -> bool:
        alike = self._by_text.setdefault(spell(way), [])
        is_new = way not in alike
        if is_new:
            alike.append(way)
        return is_new

    def in_order(self) -> list[_Way]:
        return [way for text in sorted(self._by_text) for way in self._by_text[text]]


class Linearizable(Monitor):
    """Checks that each operation seems to take effect at one moment between its `Call` and its
    `Return`. The specification is any object whose `apply(operation)` gives the result.

    It keeps the possible explanations, and not the history.
    """

    def __init__(self, specification: Any) -> None:
        kind: Any = type(specification)
        if isinstance(specification, type) or not callable(getattr(kind, "apply", None)):
            raise TypeError(f"expected an object with apply(operation), not {specification!r}")
        if kind.__eq__ is object.__eq__ and base_of(kind) is object and not is_dataclass(kind):
            specification = _ByFields(kind, attributes_of(specification))
        self.calls: _BySource = ()
        self.ways: list[_Way] = [(specification, ())]

    def on_event(self, source: Any, event: Any) -> None:
        if isinstance(event, Call):
            self.calls, ways = _with(self.calls, source, event.operation), self.ways
        elif isinstance(event, Return):
            ways = self._explain(source, event.value)
            self.calls = _without(self.calls, source)
        else:
            return
        distinct = _Ways()
        for state, results in ways:
            distinct.add((state, _without(results, source)))
        self.ways = distinct.in_order()

    def _explain(self, source: Any, value: Any) -> list[_Way]:
        """Lets open calls take effect in any order, until that of the source has."""
        if source not in dict(self.calls):
            raise Violation(f"{source} announces a Return, but has no open Call")
        found, seen, pending, others = [], _Ways(), list(self.ways), set()
        while pending:
            state, results = way = pending.pop()
            done = dict(results)
            if source in done and done[source] == value:
                found.append(way)
            elif source in done:
                others.add(spell(done[source]))
            for caller, operation in () if source in done else self.calls:
                if caller not in done:
                    after = copy.deepcopy(state)
                    result = copy.deepcopy(after.apply(copy.deepcopy(operation)))
                    way = after, _with(results, caller, result)
                    if seen.add(way):
                        pending.append(way)
        if not found:
            raise Violation(
                f"not linearizable: {spell(dict(self.calls)[source])} of {source} returns "
                f"{spell(value)}, but can only return {' or '.join(sorted(others))}"
            )
        return found
