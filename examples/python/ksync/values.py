"""The values that actors hold and send. Each is spelt as text; equal text means equal values."""

import copy
import dataclasses
import types
from collections import OrderedDict, deque
from collections.abc import Callable
from enum import Enum
from typing import Any

_PLAIN = frozenset((type(None), bool, int, str, bytes, range))
_SLOT = types.MemberDescriptorType
_NAMED = (type, types.FunctionType, types.BuiltinFunctionType)


class Unfit(Exception):
    """A value cannot be part of a state. The argument says what it is."""


def _listed(values: Any) -> str:
    return ", ".join([repr(v) if type(v) in _PLAIN else spell(v) for v in values])


def _in_order(keys: Any) -> list[Any]:
    try:
        if frozenset not in map(type, keys):
            return sorted(keys)
    except TypeError:
        pass
    return sorted(keys, key=spell)


def fields_of(value: Any) -> dict[str, Any]:
    """With `slots=True`, a dataclass keeps its fields out of `__dict__`."""
    fields = dict(getattr(value, "__dict__", ()))
    for name in getattr(value, "__dataclass_fields__", ()):
        if name not in fields and isinstance(getattr(type(value), name, None), _SLOT):
            fields[name] = getattr(value, name)
    return fields


def _spell_dict(value: dict[Any, Any]) -> str:
    keys = value if isinstance(value, OrderedDict) else _in_order(value)
    return "{" + ", ".join([f"{spell(key)}: {spell(value[key])}" for key in keys]) + "}"


def _spell_set(value: set[Any] | frozenset[Any]) -> str:
    return "{" + _listed(_in_order(value)) + "}" if value else "set()"


def _spell_other(value: Any) -> str:
    name = type(value).__name__
    if isinstance(value, Enum):
        return f"{name}.{value.name}"
    if isinstance(value, _NAMED):
        return str(value.__qualname__)
    if isinstance(value, dict):
        return _spell_dict(value)
    if isinstance(value, (set, frozenset)):
        return _spell_set(value)
    if (
        isinstance(value, (list, deque))
        or isinstance(value, tuple)
        and not hasattr(value, "_fields")
    ):
        return f"{name}([{_listed(value)}])"
    if dataclasses.is_dataclass(value) or isinstance(value, tuple):
        items = getattr(value, "_asdict")() if isinstance(value, tuple) else fields_of(value)
        return f"{name}({', '.join(f'{key}={spell(v)}' for key, v in items.items())})"
    if any(getattr(type(value), each) is getattr(object, each) for each in ("__eq__", "__repr__")):
        raise Unfit(f"a value of type {name}, which cannot be copied or compared")
    if type(value).__hash__ is None:
        raise Unfit(f"a value of type {name}, which can change in ways that cannot be seen")
    if value != value:
        raise Unfit(f"{value!r}, which cannot be compared")
    return repr(value)


_SPELLERS: dict[type, Callable[[Any], str]] = {
    **dict.fromkeys(_PLAIN, repr),
    list: lambda value: f"[{_listed(value)}]",
    tuple: lambda value: f"({_listed(value)}{',' * (len(value) == 1)})",
    dict: _spell_dict,
    set: _spell_set,
}


def spell(value: Any) -> str:
    return _SPELLERS.get(type(value), _spell_other)(value)


def clone(value: Any) -> Any:
    """A copy that shares nothing that can change. A dict gets its keys in sorted order."""
    kind = type(value)
    if kind in _PLAIN or kind is frozenset:
        return value
    if kind is list or kind is tuple:
        return kind([v if type(v) in _PLAIN else clone(v) for v in value])
    if kind is set:
        return set(value)
    if not isinstance(value, dict):
        return copy.deepcopy(value)
    made = copy.copy(value)
    made.clear()
    for key in value if isinstance(value, OrderedDict) else _in_order(value):
        made[key] = clone(value[key])
    return made


def is_same_set(old: Any, new: Any) -> bool:
    """Sets are slow to spell, and equal members are one and the same to them."""
    return type(new) is set and type(old) is set and old == new


def is_constant(value: Any) -> bool:
    """Whether it needs no copy."""
    if type(value) in _PLAIN:
        return True
    if isinstance(value, (tuple, frozenset)):
        return all(map(is_constant, value))
    return isinstance(value, (float, Enum, *_NAMED))


def message_name(value: Any) -> str:
    """As people write messages: vote, or vote(1) for ("vote", 1). Others may have the same name."""
    if type(value) is str and value.isidentifier():
        return value
    if type(value) is tuple and value and type(value[0]) is str and value[0].isidentifier():
        return f"{value[0]}({_listed(value[1:])})"
    return spell(value)
