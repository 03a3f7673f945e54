"""Watches the user's functions from inside, for chance and for sets that they make or look up.

Only a function that has such a thing gets other code, only at those instructions, and only while
handlers are run. On any other thread it behaves as before.
"""

from __future__ import annotations

import dis
import io
import sys
import threading
import zlib
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from inspect import getattr_static
from types import CodeType, FunctionType, MappingProxyType, ModuleType
from typing import Any

from . import chance
from .contents import CONTAINERS, View, attributes_of, base_of, in_order, members_of, rank
from .flow import ATTRIBUTE_LOADS, GLOBAL_LOADS, Flow, flow_of
from .holders import Container
from .orders import BUILT_IN, FrozenSet, Observer, Set, as_watched
from .places import Place, here, refusal
from .rewriting import IS_SUPPORTED, Filter, with_filters
from .running import Halt, current
from .surroundings import ORIGINAL_CODE, Surroundings, name_of
from .values import Store, Unfit, thaw

_SET_OPERATORS = ("BINARY_OR", "BINARY_AND", "BINARY_SUBTRACT", "BINARY_XOR", "|", "&", "-", "^")

_lock = threading.Lock()
_users: Counter[FunctionType] = Counter()
_names: dict[FunctionType, set[str]] = {}


def _type(*arguments: Any, **keywords: Any) -> Any:
    kind = type(*arguments, **keywords)
    return arguments[0].__class__ if issubclass(kind, View) else BUILT_IN.get(kind, kind)


def _sorted(values: Any, /, **options: Any) -> list[Any]:
    """Without a key there are no ties, so the order of the set or dict is not read."""
    if type(values) in BUILT_IN and options.get("key") is None:
        members = members_of(values)[:: 2 if isinstance(values, dict) else 1]
        if all(type(member) in (str, int) for member in members):
            values = in_order(members)
    return sorted(values, **options)


def _has_steady_hash(value: Any) -> bool:
    parts = members_of(value) or list(attributes_of(value).values())
    if isinstance(value, (int, float, tuple, frozenset)) or hasattr(value, "__dataclass_params__"):
        return _type(value).__hash__ is not object.__hash__ and all(map(_has_steady_hash, parts))
    return False


def _steady_hash(value: Any) -> int:
    real, guard = hash(value), current.observer
    if _has_steady_hash(value) or not isinstance(guard, Guard):
        return real
    guard.warn("hash() of this value differs from one run of Python to the next", here())
    return zlib.crc32(repr(rank(value)).encode(errors="replace"))


class _NewSet:
    def __getitem__(self, value: Any) -> Any:
        return as_watched(value) if current.observer else value


class _Load:
    """Filters what a name has given. With an `attribute`, it gets the owner of that instead."""

    def __init__(self, flow: Flow, offset: int, attribute: str = "") -> None:
        self.flow, self.offset, self.attribute = flow, offset, attribute

    def __getitem__(self, value: Any) -> Any:
        guard = current.observer
        if not isinstance(guard, Guard):
            return value
        if not self.attribute:
            return guard.filter(value, self)
        if self.attribute == "__hash__":
            guard.filter(_steady_hash(value), self)
        elif isinstance(value, (ModuleType, type)):
            guard.filter(getattr(value, self.attribute, None), self)
        elif self.attribute in guard.names:
            guard.filter(getattr_static(value, self.attribute, None), self)
        return value


def _end_of_set(instructions: list[dis.Instruction], start: int) -> int:
    """The offset after which a new set can be replaced. Python 3.14 adds only to a plain one."""
    end = instructions[start].offset
    if sys.version_info < (3, 14):
        return end
    above, resume = 0, 0  # values on the stack; the offset up to which to skip
    for each in instructions[start + 1 :]:
        if each.offset < resume:
            continue
        is_jump = each.opname == "FOR_ITER" or each.opname.startswith(("JUMP_FORWARD", "POP_JUMP"))
        resume = each.argval if is_jump else 0
        above += dis.stack_effect(each.opcode, each.arg, jump=is_jump)
        if each.opname == "SWAP" and each.offset == instructions[start + 1].offset:
            above += 1  # the iterator of a comprehension
        if above == 0 and each.opname not in ("SET_ADD", "SET_UPDATE", "POP_ITER") or above < 0:
            break
        end = each.offset if above == 0 else end
    return end


def _guarded(code: CodeType, names: set[str]) -> CodeType:
    flow = flow_of(code)
    before: dict[int, Filter] = {}
    after: dict[int, Filter] = {}
    is_hash = code.co_name == "__hash__"
    has_views = "keys" in flow.mentions or "items" in flow.mentions
    for index, each in enumerate(flow.instructions):
        operation, name, at = each.opname, each.argval, each.offset
        symbol = each.argrepr if operation == "BINARY_OP" else operation
        if operation == "BUILD_SET":
            after[_end_of_set(flow.instructions, index)] = _NewSet()
        elif has_views and symbol in _SET_OPERATORS:
            after[at] = _NewSet()
        elif is_hash:
            continue
        elif operation in ATTRIBUTE_LOADS:
            if name in names and dis.stack_effect(each.opcode, each.arg) == 0:
                after[at] = _Load(flow, at)
            elif name in names or name in chance.NAMES or name == "__hash__":
                before[at] = _Load(flow, at, name)
        elif operation in (*GLOBAL_LOADS, "LOAD_DEREF") or "LOAD_FAST" in operation:
            if "CLEAR" not in operation and (name[-1] if type(name) is tuple else name) in names:
                after[at] = _Load(flow, at)
    is_looped = any(
        isinstance(a.argval, frozenset) and b.opname not in ("CONTAINS_OP", "SET_UPDATE")
        for a, b in zip(flow.instructions, flow.instructions[1:])
    )
    constants = [
        _guarded(c, names) if type(c) is CodeType else as_watched(c) if is_looped else c
        for c in code.co_consts
    ]
    if before or after or any(a is not b for a, b in zip(constants, code.co_consts)):
        return with_filters(code, constants, before, after)
    return code


class Guard(Observer):
    """`names` are those whose values are filtered."""

    def __init__(self, surroundings: Surroundings, warn: Callable[[str, Place], None]) -> None:
        super().__init__()
        self.warn, self._surroundings = warn, surroundings
        self.names: set[str] = set()
        self._stand_ins: dict[int, Any] = {id(sorted): _sorted}
        self._when_called = {id(set): Set, id(frozenset): FrozenSet, id(type): _type}
        self._sources: dict[int, str] = {}
        self._matters: dict[_Load, bool] = {}
        read = surroundings.reads.variables
        for value, variable, root, is_field in surroundings.finds:
            source = chance.chance_in(value)
            if isinstance(value, Iterator) and not isinstance(value, io.IOBase):
                source = f"the iterator {name_of(variable)!r}, which is not a field"
            is_set = type(value) in (set, frozenset) and not is_field and variable in read
            if source and (value is not root or not callable(value)):
                self._sources[id(root)] = source
            is_table = base_of(_type(root)) in CONTAINERS or isinstance(root, MappingProxyType)
            if is_set and is_table and id(root) not in self._stand_ins:
                self._copy(root, variable)
            if (
                source
                or is_set
                or any(value is f for f in (set, frozenset, type, sorted, hash, id))
            ):
                self.names.add(name_of(variable))

    def _copy(self, table: Any, variable: Any) -> None:
        """A constant that has sets is read from a copy with watched ones."""
        store = Store(self, self._surroundings.pinned, lambda _: True)
        try:
            pending = [thaw(store.freeze(table, None), {})]
        except (Unfit, RecursionError):
            return
        self._stand_ins[id(table)] = pending[0]
        for value in pending:
            pending += members_of(value)
            if isinstance(value, (set, dict, list)):
                holder = self._surroundings.holders.setdefault(id(value), Container(value))
                holder.variables.add(variable)

    def filter(self, value: Any, load: _Load) -> Any:
        identity, flow = id(value), load.flow
        if identity in self._stand_ins:
            return self._stand_ins[identity]
        if identity in self._when_called:
            return self._when_called[identity] if load.offset in flow.calls else value
        if load not in self._matters:
            self._matters[load] = self._surroundings.reads.has_load(flow, load.offset)
        if not self._matters[load]:
            return value
        if value is hash:
            return _steady_hash
        place = flow.place(load.offset)
        if value is id:
            self.warn("id() differs between the copies of a value that a step gets", place)
        source = self._sources.get(identity) or chance.chance_in(
            value, flow.calls.get(load.offset, 2)
        )
        if source and chance.is_random(value) and "seed" in self._surroundings.mentions:
            self.warn("only the random numbers of this one seed are tried", place)
        elif source:
            message = (
                f"line {place[1]} uses {source}, so a step can give different results for the "
                "same input. Keep what it needs in a field, or let self.choose() try every value"
            )
            raise Halt(refusal(message, (place[0], flow.code.co_firstlineno)))
        return value

    @contextmanager
    def installed(self) -> Iterator[None]:
        """Other threads may be guarding the same functions."""
        functions = self._surroundings.functions if IS_SUPPORTED else []
        if not IS_SUPPORTED:
            self.warn("on this Python, chance and the order of sets may go unnoticed", ("", 0))
        outer, current.observer = current.observer, self
        with _lock:
            _users.update(functions)
            for function in functions:
                ORIGINAL_CODE.setdefault(function, function.__code__)
                _names.setdefault(function, set()).update(self.names)
        try:
            with _lock:
                for function in functions:
                    function.__code__ = _guarded(ORIGINAL_CODE[function], _names[function])
            yield
        finally:
            current.observer, current.halt = outer, None
            with _lock:
                _users.subtract(functions)
                for function in functions:
                    if not _users[function]:
                        function.__code__ = ORIGINAL_CODE.pop(function)
                        del _users[function], _names[function]
