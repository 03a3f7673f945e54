"""The sets and dicts that handlers get. They tell when their order is read, and can have another.

A set gives its members in sorted order, so that no hash decides anything. Dicts that differ only in
order count as one value. Either is right if the order makes no difference, so a step that has read
an order is run again with others.
"""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Any, NamedTuple

from .contents import in_order, members_of
from .places import Place, here
from .running import current

Orders = dict[Hashable, Sequence[int]]

THOROUGH_WORK = 10_000  # in members of the orders that are tried for one line
_MOST_PERMUTED = 6
_FEW_ROTATIONS = 8


class Reading(NamedTuple):
    """`home` is where a dict is kept, and None for a set."""

    size: int
    place: Place
    home: Hashable


class Observer:
    """`made` is the running step's table of thawed values, in which a dict finds what it is."""

    def __init__(self) -> None:
        self.readings: dict[Hashable, Reading] = {}
        self.orders: Orders = {}
        self.made: dict[Any, Any] = {}
        self._work: dict[Place, int] = {}

    def variations(
        self, readings: dict[Hashable, Reading], runs: int
    ) -> Iterator[tuple[Orders, list[Reading]]]:
        """The orders to try, each with what is to blame if it makes a difference."""
        for subject, reading in readings.items():
            for orders in self._other_orders(subject, reading, runs):
                yield orders, [reading]
        if len(readings) > 1:
            yield {s: range(r.size)[::-1] for s, r in readings.items()}, [*readings.values()]

    def _other_orders(self, subject: Hashable, reading: Reading, runs: int) -> Iterator[Orders]:
        """All of a few members, at first. Else the reverse, and members take turns to lead."""
        size, spent = reading.size, self._work.get(reading.place, 0)
        usual = tuple(range(size))
        orders: Iterator[Sequence[int]]
        affordable = (THOROUGH_WORK - spent) // (size * runs)
        if size == 2 or size <= _MOST_PERMUTED and math.factorial(size) <= affordable:
            orders = itertools.islice(itertools.permutations(usual), 1, None)
        else:
            leaders = range(1, size, -(-size // max(affordable, _FEW_ROTATIONS)))
            orders = itertools.chain([usual[::-1]], (usual[i:] + usual[:i] for i in leaders))
        for order in orders:
            self._work[reading.place] = spent = spent + size * runs
            yield {subject: order}


BUILT_IN: dict[type, type] = {}
"""The class that each of those below stands for."""


def _members(values: Any) -> list[Any]:
    members, observer = in_order(members_of(values)), current.observer
    if observer and len(members) > 1:
        subject = frozenset(members)
        if subject not in observer.readings:
            observer.readings[subject] = Reading(len(members), here(), None)
        if subject in observer.orders:
            return [members[i] for i in observer.orders[subject]]
    return members


def _iterate(values: Any) -> Iterator[Any]:
    members = _members(values)
    for member in members:
        yield member
        if len(values) != len(members):
            raise RuntimeError("Set changed size during iteration")


def _pop(values: set[Any]) -> Any:
    if not values:
        raise KeyError("pop from an empty set")
    member = _members(values)[0]
    set.remove(values, member)
    return member


def _show(values: Any) -> str:
    name, text = type(values).__name__, "{" + repr(_members(values))[1:-1] + "}"
    return f"{name}()" if not values else text if name == "set" else f"{name}({text})"


def as_watched(value: Any) -> Any:
    """A set that nothing else holds yet becomes a watched one."""
    kind = type(value)
    return Set(value) if kind is set else FrozenSet(value) if kind is frozenset else value


def _giving_watched(method: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *arguments: as_watched(method(*arguments))


def _reading(method: Callable[..., Any]) -> Callable[..., Any]:
    def read(self: Any, *arguments: Any) -> Any:
        note_order(self)
        return method(self, *arguments)

    return read


def note_order(value: dict[Any, Any]) -> None:
    observer = current.observer
    if observer and id(value) in observer.made:
        subject, size, home = observer.made[id(value)][0]
        if subject not in observer.readings:
            observer.readings[subject] = Reading(size, here(), home)


@functools.lru_cache(maxsize=None)
def watched(kind: type) -> Any:
    """The subclass that stands for a class of sets or dicts."""
    methods: dict[str, Any]
    bases: tuple[type, ...] = (kind,)
    if issubclass(kind, dict):
        names = "__iter__ __reversed__ __repr__ keys values items popitem".split()
        methods = {name: _reading(getattr(kind, name)) for name in names}
    elif kind in (set, frozenset):
        names = "copy union intersection difference symmetric_difference".split()
        names += [f"__{side}{name}__" for side in ("", "r") for name in ("or", "and", "sub", "xor")]
        methods = {name: _giving_watched(getattr(kind, name)) for name in names}
        methods |= {"__iter__": _iterate, "__repr__": _show} | (
            {"pop": _pop} if kind is set else {}
        )
    else:
        methods, bases = {}, (kind, Set if issubclass(kind, set) else FrozenSet)
    maker: Any = type(kind)
    made = maker(kind.__name__, bases, {"__slots__": (), "__module__": __name__, **methods})
    # A pickle finds a class by its name, so it has to get the real one.
    setattr(made, "__reduce_ex__", lambda self, protocol: _reduced(self, kind, protocol))
    BUILT_IN[made] = kind
    return made


def _reduced(value: Any, kind: Any, protocol: int) -> Any:
    maker, arguments, *rest = kind.__reduce_ex__(value, protocol)
    if maker is not type(value):
        return _blank, (kind,), *rest
    if isinstance(value, dict):
        return kind, arguments, *rest
    return _remade, (kind, *arguments), *rest


def _blank(kind: Any) -> Any:
    return kind.__new__(kind)


def _remade(kind: type, members: list[Any]) -> Any:
    return (watched(kind) if current.observer else kind)(members)


Set = watched(set)
FrozenSet = watched(frozenset)
