"""Finds the code that actors can run, and all that it can reach outside their fields."""

from __future__ import annotations

import builtins
import functools
import sys
from collections import deque
from collections.abc import Hashable, Iterable
from enum import Enum
from types import (
    BuiltinFunctionType,
    CodeType,
    FunctionType,
    MappingProxyType,
    MethodType,
    ModuleType,
)
from typing import Any, NamedTuple

from .contents import CONTAINERS, attributes_of, base_of, members_of
from .flow import Flow, Reads, flows_in
from .holders import Cell, Container, Holder, Namespace, held_in, names_in
from .monitors import Linearizable
from .places import file_of_module, is_installed, is_users, is_users_class, is_users_module

_SCALARS = frozenset((type(None), bool, int, float, complex, str, bytes, range))
_DYNAMIC = ("getattr", "setattr", "vars", "globals", "__dict__", "methodcaller", "attrgetter")
_OPEN_MODULES = ("collections", "queue", "types", "argparse", "_thread")
_GENERATED_INIT = ("<string>", "__init__")
_WRAPPED = ("__func__", "__wrapped__", "func", "fget", "fset", "fdel")

ORIGINAL_CODE: dict[FunctionType, CodeType] = {}
"""Of the functions that run other code while they are guarded."""


class Find(NamedTuple):
    """A value, found inside `root`, which is what the variable has."""

    value: Any
    variable: Hashable
    root: Any
    is_field: bool = False


def name_of(variable: Hashable) -> str:
    return str(variable[1] if isinstance(variable, tuple) else variable)


class Surroundings:
    """Only the attributes that some code names are followed, unless it uses the like of getattr."""

    def __init__(
        self, actors: Iterable[object], handlers: Iterable[str], predicates: Iterable[object] = ()
    ) -> None:
        self.functions: list[FunctionType] = []
        self.flows: list[Flow] = []
        self.finds: list[Find] = []
        self.holders: dict[int, Holder] = {}
        self.mentions: set[str] = set()
        self.actors = {id(actor): actor for actor in actors}
        self._wanted = set(handlers)
        self._packages = {
            str(kind.__module__).partition(".")[0]
            for actor in self.actors.values()
            for kind in type(actor).__mro__
        }
        self._pending: deque[Find] = deque()
        self._seen: set[tuple[int, Hashable, bool]] = set()
        self._opened: dict[int, tuple[Any, dict[str, Any]]] = {}  # with what is not followed yet
        fields: set[str] = set()
        for actor in self.actors.values():
            self._add(type(actor), None)
            for name, value in attributes_of(actor).items():
                fields.add(name)
                self._pending.append(Find(value, name, value, True))
            if isinstance(actor, Linearizable):
                self.mentions.add("apply")
        for predicate in predicates:
            self._add(predicate, None)
        while self._pending:
            while self._pending:
                self._visit(self._pending.popleft())
            self._follow_attributes()
        for find in self.finds:
            if find.is_field and id(find.value) in self.holders:
                self.holders[id(find.value)].variables.add(find.variable)
        self.reads = Reads(self.flows, fields)
        self.pinned = self._pin()

    @property
    def is_dynamic(self) -> bool:
        return not self.mentions.isdisjoint(_DYNAMIC)

    def _add(self, value: Any, variable: Hashable) -> None:
        self._pending.append(Find(value, variable, value))

    def _is_followed(self, module: str) -> bool:
        """Installed packages are trusted, but for those that the actors come from."""
        return (
            not is_installed(file_of_module(module)) or module.partition(".")[0] in self._packages
        )

    def _follow_attributes(self) -> None:
        is_dynamic = self.is_dynamic
        for owner, rest in list(self._opened.values()):
            is_class = isinstance(owner, type)
            is_actor = is_class and any(isinstance(a, owner) for a in self.actors.values())
            for name in list(rest):
                if name.startswith("__") and name.endswith("__"):
                    is_maker = name in ("__init__", "__post_init__", "__new__", "__init_subclass__")
                    is_method = is_class and isinstance(rest[name], FunctionType)
                    is_method &= not name.startswith("__annotate")
                    if is_method and (not (is_actor and is_maker) or name in self.mentions):
                        self._add(rest.pop(name), name)
                elif name in self.mentions or name in self._wanted and is_actor:
                    self._add(rest.pop(name), name)
                elif is_dynamic and (is_class or not isinstance(owner, (dict, ModuleType))):
                    self._add(rest.pop(name), name)

    def _open(self, owner: Any) -> None:
        if id(owner) not in self._opened:
            self._opened[id(owner)] = owner, names_in(owner)
            self.holders[-id(owner)] = Namespace(owner, self.mentions)

    def _visit(self, find: Find) -> None:
        value = find.value
        kind: Any = type(value)
        key = id(value), find.variable, find.is_field
        if kind in _SCALARS or key in self._seen:
            return
        self._seen.add(key)
        self.finds.append(find)
        inside = members_of(value)
        if isinstance(value, (dict, set, list, deque, bytearray)) and not find.is_field:
            holder = self.holders.setdefault(id(value), Container(value))
            holder.variables.add(find.variable)
        if kind is FunctionType:
            self._visit_function(value, find.is_field and self._closes_over_an_actor(value))
        elif isinstance(value, type):
            for each in value.__mro__:
                if is_users_class(each) and self._is_followed(str(each.__module__)):
                    self._open(each)
        elif isinstance(value, ModuleType):
            if is_users_module(value.__name__) and self._is_followed(value.__name__):
                self._open(value)
        elif kind is MappingProxyType:
            inside = list(value.values())
        elif kind is MethodType or kind is BuiltinFunctionType:
            inside = [value.__self__, getattr(value, "__func__", None)]
        elif is_users_class(kind) and self._is_followed(str(kind.__module__)):
            self._add(kind, None)
            if find.is_field and not isinstance(value, Enum):
                if id(value) not in self.actors:
                    self._pending += [Find(v, n, v, True) for n, v in attributes_of(value).items()]
            else:
                self._open(value)
            if isinstance(value, Enum):
                self._add(value._value_, "value")
            inside.append(getattr(value, "__dict__", {}).get("__wrapped__"))
        elif kind.__module__ == "functools" or isinstance(
            value, (property, staticmethod, classmethod)
        ):
            inside = [getattr(value, name, None) for name in _WRAPPED]
            if isinstance(value, (functools.partial, functools.partialmethod)):
                inside += [*value.args, *value.keywords.values()]
            elif isinstance(value, functools.singledispatchmethod):
                inside += value.dispatcher.registry.values()
        elif kind.__module__ in _OPEN_MODULES and base_of(kind) not in CONTAINERS:
            inside = list(getattr(value, "__dict__", {}).values())
            if hasattr(value, "__dict__") and not find.is_field:
                self._open(value)
        if isinstance(value, dict):
            inside.append(getattr(value, "default_factory", None))
        self._pending += [find._replace(value=v) for v in inside if type(v) not in _SCALARS]

    def _visit_function(self, function: FunctionType, is_state: bool) -> None:
        """The closure of one that `is_state` is part of the fields."""
        if id(function) in self._opened:
            return
        code, module = ORIGINAL_CODE.get(function, function.__code__), str(function.__module__)
        if not is_users(code.co_filename) or not self._is_followed(module):
            if hasattr(function, "__wrapped__"):
                self._add(function.__wrapped__, None)
                self._add(tuple(getattr(function, "registry", {}).values()), None)
            return
        self._open(function)
        self.functions.append(function)
        space = function.__globals__
        self.holders.setdefault(-id(space), Namespace(space, self.mentions))
        for flow in flows_in(code):
            self.flows.append(flow)
            self.mentions.update(map(str, flow.mentions))
            for name in sorted(flow.globals):
                if not self._gives_only_names(space.get(name), name, code):
                    self._add(space.get(name, vars(builtins).get(name)), name)
            for name in sorted(flow.imports):
                self._add(sys.modules.get(name), None)
        for name, cell in zip(code.co_freevars, function.__closure__ or ()):
            value = held_in(cell)
            if not self._gives_only_names(value, name, code):
                self._pending.append(Find(value, name, value, is_state))
            if not is_state:
                self.holders.setdefault(id(cell), Cell(cell, name))
        positional = code.co_varnames[: code.co_argcount]
        defaults = dict(zip(reversed(positional), reversed(function.__defaults__ or ())))
        for name, value in (defaults | (function.__kwdefaults__ or {})).items():
            self._add(value, name if name in code.co_cellvars else (code, name))

    def _gives_only_names(self, value: Any, variable: str, code: CodeType) -> bool:
        """As in `for name in clients`, which does not lead to the actors in that dict."""
        return (
            type(value) is dict
            and bool(value)
            and all(type(k) in _SCALARS and id(v) in self.actors for k, v in value.items())
            and not any(flow.reads_values_of(variable) for flow in flows_in(code))
        )

    def _closes_over_an_actor(self, function: FunctionType) -> bool:
        cells = map(held_in, function.__closure__ or ())
        return any(id(value) in self.actors for value in (*cells, *(function.__defaults__ or ())))

    def _pin(self) -> dict[int, Any]:
        """The objects that mean something by being themselves, so that a copy would not do."""
        # The __init__ of a dataclass compares its arguments only to find those that are left out.
        written = (f for f in self.flows if (f.place(0)[0], f.code.co_name) != _GENERATED_INIT)
        compared = set().union(*(flow.compared for flow in written))
        pinned = {id(h.target): h.target for h in self.holders.values() if isinstance(h, Cell)}
        for value, variable, root, is_field in self.finds:
            kind: Any = type(value)
            if kind is FunctionType:
                if not (is_field and self._closes_over_an_actor(value)):
                    pinned[id(value)] = value
            elif kind.__module__ == "functools" and hasattr(value, "cache_info"):
                pinned[id(value)] = value
            elif not is_field and id(value) not in self.actors:
                is_token = kind.__eq__ is object.__eq__ and not isinstance(value, functools.partial)
                if is_token or value is root and variable in compared:
                    pinned[id(value)] = value
        return pinned
