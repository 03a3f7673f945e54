"""Looks into values without running their own methods, which may hide or reorder things."""

import functools
from collections import OrderedDict, defaultdict, deque
from collections.abc import Iterable
from enum import Enum
from itertools import chain
from types import FunctionType, MemberDescriptorType, MethodType
from typing import Any

TURN = "_ksync_turn"  # the slot of an actor that is no field

CONTAINERS = (OrderedDict, defaultdict, dict, set, frozenset, list, deque, tuple)
SCALARS = (str, bytes, int, float)
_SORTABLE = ({str}, {int})


class View:
    """Stands for an actor in a predicate. Its `__class__` is that of the actor."""

    __slots__ = ()


@functools.lru_cache(maxsize=1024)
def base_of(kind: type) -> Any:
    """The built-in class that holds its contents, or else `object`."""
    return next((base for base in (*CONTAINERS, *SCALARS) if issubclass(kind, base)), object)


@functools.lru_cache(maxsize=1024)
def slots_of(kind: type) -> dict[str, Any]:
    return {
        name: slot
        for each in reversed(kind.__mro__)
        if "__slots__" in vars(each)
        for name, slot in vars(each).items()
        if isinstance(slot, MemberDescriptorType) and name != TURN
    }


def attributes_of(value: Any) -> dict[str, Any]:
    kind: Any = type(value)
    found = dict(object.__getattribute__(value, "__dict__")) if kind.__dictoffset__ else {}
    for name, slot in slots_of(kind).items():
        try:
            found[name] = slot.__get__(value)
        except AttributeError:
            pass
    return found


def set_attributes(value: Any, attributes: Iterable[tuple[str, Any]]) -> None:
    kind: Any = type(value)
    slots = slots_of(kind)
    for name, each in attributes:
        if name in slots:
            slots[name].__set__(value, each)
        else:
            object.__getattribute__(value, "__dict__")[name] = each


def members_of(value: Any) -> list[Any]:
    """Of a dict, its keys and values by turns. Of what is no container, none."""
    kind: Any = type(value)
    if kind is list:
        return list(value)
    base = base_of(kind)
    if issubclass(base, dict):
        return list(chain.from_iterable(base.items(value)))
    return list(base.__iter__(value)) if base in CONTAINERS else []


def fill(container: Any, members: list[Any]) -> None:
    """Gives a container that can change these members, as `members_of` lists them."""
    kind: Any = type(container)
    base = base_of(kind)
    base.clear(container)
    if issubclass(base, dict):
        for key, value in zip(members[::2], members[1::2]):
            base.__setitem__(container, key, value)
    else:
        (base.update if base is set else base.extend)(container, members)


def rank(value: Any, depth: int = 4) -> tuple[Any, ...]:
    """Orders any values, in the same way whatever their hashes and addresses.

    Attributes may lead in a circle, so they are followed only to some `depth`.
    """
    kind: Any = type(value)
    base = base_of(kind)
    if isinstance(value, Enum):
        return 4, kind.__qualname__, str(value.name)
    if base in SCALARS:
        return min(SCALARS.index(base), 2), base.__getnewargs__(value)[0]
    if base is tuple:
        return 3, [rank(each, depth) for each in members_of(value)]
    if isinstance(value, (type, FunctionType, MethodType)):
        return 5, value.__qualname__
    members = [rank(each, depth) for each in members_of(value)]
    named = sorted(attributes_of(value).items())
    attributes = [(name, rank(each, depth - 1)) for name, each in named if depth]
    is_opaque = base is object and not named and kind.__repr__ is not object.__repr__
    members = sorted(members) if base in (set, frozenset) else members
    return 6, kind.__qualname__, members, attributes, repr(value) if is_opaque else ""


def in_order(values: Iterable[Any]) -> list[Any]:
    found = list(values)
    found.sort(key=None if set(map(type, found)) in _SORTABLE else rank)
    return found
