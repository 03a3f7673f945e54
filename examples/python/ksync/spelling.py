"""Names values for people. Different values may be spelt alike."""

import dataclasses
from collections import OrderedDict
from collections.abc import Iterable
from enum import Enum
from functools import partial
from types import BuiltinFunctionType, FunctionType, MethodType
from typing import Any

from .contents import CONTAINERS, attributes_of, base_of, in_order, members_of, rank

_PLAIN = frozenset((type(None), bool, int, float, str, bytes, range))


def _listed(values: Iterable[Any], ordered: bool) -> str:
    return ", ".join([repr(v) if type(v) in _PLAIN else spell(v, ordered) for v in values])


def _spell_container(value: Any, ordered: bool) -> str:
    kind, members = type(value), members_of(value)
    if isinstance(value, dict):
        items = list(zip(members[::2], members[1::2]))
        if not ordered and not isinstance(value, OrderedDict):
            items.sort(key=lambda item: rank(item[0]))
        return "{" + ", ".join([f"{spell(k)}: {spell(v, ordered)}" for k, v in items]) + "}"
    if isinstance(value, (set, frozenset)):
        return "{" + _listed(in_order(members), ordered) + "}" if members else "set()"
    if hasattr(kind, "_fields"):
        return _spell_record(value, zip(kind._fields, members), ordered)
    return f"{kind.__name__}([{_listed(members, ordered)}])"


def _spell_record(value: Any, items: Iterable[tuple[str, Any]], ordered: bool) -> str:
    return f"{type(value).__name__}({', '.join([f'{k}={spell(v, ordered)}' for k, v in items])})"


def spell(value: Any, ordered: bool = False) -> str:
    """The keys of a dict are sorted, unless it is `ordered`."""
    kind: Any = type(value)
    if kind in _PLAIN:
        return repr(value)
    if kind is tuple:
        return f"({_listed(value, ordered)}{',' * (len(value) == 1)})"
    if kind is list:
        return f"[{_listed(value, ordered)}]"
    if isinstance(value, Enum):
        return f"{kind.__name__}.{value.name}"
    if isinstance(value, (type, FunctionType, BuiltinFunctionType)):
        return value.__qualname__
    if kind is MethodType:
        return str(getattr(value, "__name__", "method"))
    if kind is partial:
        return f"partial({_listed((value.func, *value.args), ordered)})"
    if base_of(kind) in CONTAINERS:
        return _spell_container(value, ordered)
    if dataclasses.is_dataclass(value) or kind.__repr__ is object.__repr__:
        return _spell_record(value, attributes_of(value).items(), ordered)
    return repr(value)


def message_name(value: Any, ordered: bool = False) -> str:
    """As people write messages: vote, or vote(1) for ("vote", 1)."""
    if type(value) is str and value.isidentifier():
        return value
    if type(value) is tuple and value and type(value[0]) is str and value[0].isidentifier():
        name = f"{value[0]}({_listed(value[1:], ordered)})"
    else:
        name = spell(value, ordered)
    return name if name and name.isprintable() else repr(name)
