"""Freezes the values that actors hold and send, and thaws fresh copies of them.

Values with the same classes, contents and sharing freeze to the same object. What cannot change is
never copied.
"""

from __future__ import annotations

import copy
import copyreg
import dataclasses
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from enum import Enum
from functools import partial
from itertools import chain
from operator import not_
from types import BuiltinFunctionType, CellType, FunctionType, MethodType, ModuleType
from types import MappingProxyType, MethodDescriptorType, WrapperDescriptorType
from typing import Any

from .contents import SCALARS, attributes_of, base_of, fill, members_of, set_attributes
from .identity import Walk, members_test
from .orders import BUILT_IN, FrozenSet, Observer, Set, note_order, watched
from .places import is_users_class
from .spelling import spell

Frozen = Any  # a Node, or a string, an integer or None as itself
Made = dict[Any, Any]  # what one thawing has made so far
OWNER = "owner"  # in that, the actor whose fields they are

_ATOMS = frozenset((str, int, type(None)))
_NAMED = (type, Enum, ModuleType, MethodDescriptorType, WrapperDescriptorType, type(...))
_BYTES_PER_NODE, _BYTES_PER_PART = 500, 40


class Unfit(Exception):
    """A value cannot be part of a state. The argument says what it is."""


class Node:
    """A constant has a `value`, and any other can `build` one. `size` is about that of its text.

    `is_intact`, if there is one, quickly confirms that what was built has not changed.
    """

    __slots__ = ("value", "build", "is_intact", "size", "text")

    def __init__(self, size: int, value: Any = None) -> None:
        self.size, self.value, self.text = size, value, ""
        self.build: Callable[[Made], Any] | None = None
        self.is_intact: Callable[[Any], bool] | None = None


def thaw(frozen: Frozen, made: Made) -> Any:
    if type(frozen) is not Node:
        return frozen
    return frozen.build(made) if frozen.build else frozen.value


def is_constant(frozen: Frozen) -> bool:
    return type(frozen) is not Node or not frozen.build


def size_of(frozen: Frozen) -> int:
    if type(frozen) is Node:
        return frozen.size
    return len(frozen) + 2 if type(frozen) is str else 1 + (frozen or 0).bit_length() // 3


def text_of(frozen: Frozen, ordered: bool) -> str:
    if type(frozen) is not Node:
        return repr(frozen)
    try:
        frozen.text = frozen.text or spell(thaw(frozen, {OWNER: ...}), ordered)
    except RecursionError:
        return "..."
    return frozen.text


def _copy_flat(node: Node, kind: type, members: list[Any]) -> None:
    """Most containers hold only constants, and are copied and compared without a loop in Python."""
    walk: Walk
    if kind is list:
        node.build, walk = lambda _: members.copy(), iter
    elif kind is set:
        model, walk = set(members), set.__iter__
        members = list(walk(Set(model)))
        node.build = lambda _: Set(model)
    else:
        table = dict(zip(members[::2], members[1::2]))
        node.build, walk = lambda _: table.copy(), dict.items
    # A bound method is called more quickly than a partial.
    node.is_intact = MethodType(members_test(walk, len(members)), (*members,)) if members else not_


def _make_instance(kind: Any, names: Sequence[str], parts: list[Any]) -> Any:
    """The parts are a deque's limit or a defaultdict's factory, the attributes and the members."""
    base, extra, members = base_of(kind), parts[0], parts[1 + len(names) :]
    if base in SCALARS:
        value = base.__new__(kind, *members)
    elif base is tuple or base is frozenset:
        value = base.__new__(kind, members)
    else:
        value = base.__new__(kind)
        if base is deque or base is defaultdict:
            base.__init__(
                value, *((), extra) if base is deque else [Set if extra is set else extra]
            )
        if base is not object:
            fill(value, members)
    set_attributes(value, zip(names, parts[1:]))
    return value


def _make_function(model: FunctionType, parts: list[Any]) -> FunctionType:
    defaults, keywords, attributes, *cells = parts
    made = FunctionType(model.__code__, model.__globals__, model.__name__, defaults, tuple(cells))
    made.__kwdefaults__, made.__qualname__ = dict(keywords), model.__qualname__
    vars(made).update(attributes)
    return made


def _make_reduced(parts: list[Any]) -> Any:
    return getattr(copy, "_reconstruct")(None, None, *parts)


class Store:
    """`pinned` has, by their ids, the objects that stand for themselves and are not looked into.

    A value has a home, such as a field. Only the dicts of `ordered` homes keep their order.
    """

    def __init__(
        self,
        observer: Observer,
        pinned: Mapping[int, Any],
        ordered: Callable[[Hashable], bool],
        trusts_frozen: bool = True,
    ) -> None:
        self.memory = 0  # an estimate, in bytes
        self.key_orders: dict[Hashable, set[tuple[Frozen, ...]]] = defaultdict(set)
        self._observer, self._pinned, self._is_ordered = observer, pinned, ordered
        self._trusts_frozen = trusts_frozen
        self._nodes: dict[Hashable, Node] = {}
        self._constants: dict[int, Node] = {}  # by the ids of their values
        self._met: dict[int, tuple[Any, Node | None]] = {}
        self._labels: dict[int, int] = {}  # of the objects that are met twice
        self._home: Hashable = None
        self._owner: Any = None
        self._last: tuple[Any, Frozen] = None, None  # a constant, as is often sent to several
        self._owners_node = Node(4)
        self._owners_node.build = lambda made: made[OWNER]
        for truth in (False, True):
            self._other(truth, bool)
        for kind, stand_in in ((set, Set), (frozenset, FrozenSet)):
            self._constants[id(stand_in)] = self._as_itself(kind)

    def freeze(self, value: Any, home: Hashable) -> Frozen:
        if type(value) in _ATOMS:
            return value
        if value is self._last[0]:
            return self._last[1]
        self._owner, self._home, self._met, self._labels = None, home, {}, {}
        frozen = self._constants.get(id(value)) or self._new(value)
        if not frozen.build:
            self._last = value, frozen
        return self.freeze_all([value], [home], None)[0] if self._labels else frozen

    def freeze_all(self, values: Any, homes: Sequence[Hashable], owner: Any) -> list[Frozen]:
        """Several values, which may share parts, and may refer to their owner."""
        self._owner, self._labels = owner, {}
        while True:
            self._met, labelled, frozen = {}, len(self._labels), []
            for value, self._home in zip(values, homes):
                frozen += self._parts([value])
            if len(self._labels) == labelled:
                return frozen

    def refreeze(
        self,
        old: Sequence[Frozen],
        values: Sequence[Any],
        changed: list[int],
        homes: Sequence[Hashable],
        owner: Any,
    ) -> list[Frozen]:
        """As `freeze_all`, if all but the `changed` values are intact since they were thawed."""
        frozen, constants = list(old), self._constants
        self._owner, self._met, self._labels = owner, {}, {}
        for i in changed:
            value, self._home = values[i], homes[i]
            frozen[i] = (
                value if type(value) in _ATOMS else constants.get(id(value)) or self._new(value)
            )
        if not self._met:
            return frozen
        intact = [*map(id, values)]
        for i in changed:
            intact[i] = 0
        is_apart = not self._labels and self._met.keys().isdisjoint(intact)
        return frozen if is_apart else self.freeze_all(values, homes, owner)

    def changeable_parts(self, value: Any, owner: Any) -> set[int]:
        """The ids of the objects in a value that can change."""
        self.freeze_all([value], [None], owner)
        return set(self._met)

    @property
    def last_home(self) -> Hashable:
        """That of the value which was found unfit."""
        return self._home

    def _parts(self, values: Any) -> list[Frozen]:
        parts = []
        for v in values:
            parts.append(v if type(v) in _ATOMS else self._constants.get(id(v)) or self._new(v))
        return parts

    def _add(
        self, key: Hashable, parts: list[Frozen], make: Callable[[list[Any]], Any], changes: bool
    ) -> Node:
        node = self._nodes[key] = Node(2 * len(parts) + 2 + sum(map(size_of, parts)))
        self.memory += _BYTES_PER_NODE + _BYTES_PER_PART * len(parts)
        if changes or not all(map(is_constant, parts)):
            node.build = lambda made: make([thaw(part, made) for part in parts])
        else:
            node.value = make([thaw(part, {}) for part in parts])
            self._constants[id(node.value)] = node
        return node

    def _made_of(
        self, tag: Hashable, values: Any, make: Callable[[list[Any]], Any], changes: bool = False
    ) -> Node:
        parts = self._parts(values)
        return self._nodes.get((tag, *parts)) or self._add((tag, *parts), parts, make, changes)

    def _as_itself(self, value: Any) -> Node:
        return self._made_of((id, id(value)), (), lambda _: value)

    def _new(self, value: Any) -> Node:
        kind, identity = type(value), id(value)
        if identity in self._pinned:
            return self._as_itself(value)
        if kind is tuple:
            key = (tuple, *self._parts(value))
            return self._nodes.get(key) or self._add(key, list(key[1:]), tuple, False)
        if value is self._owner:
            return self._owners_node
        if identity in self._met:
            node = self._met[identity][1]
            if not node:
                raise Unfit("itself")
            self._labels.setdefault(identity, len(self._labels))
            return node
        self._met[identity] = value, None
        kind = BUILT_IN.get(kind, kind)
        is_plain = kind is list or kind is set or kind is dict
        node = self._instance(value, kind, kind, {}) if is_plain else self._other(value, kind)
        if not node.build or kind is MethodType or kind is BuiltinFunctionType:
            del self._met[identity]
            return node
        if identity in self._labels:
            node = self._shared(node, self._labels[identity])
        self._met[identity] = value, node
        return node

    def _shared(self, inner: Node, label: int) -> Node:
        def build(made: Made) -> Any:
            # A predicate thaws the fields of several actors together.
            own_key = key, id(made.get(OWNER))
            if own_key not in made:
                made[own_key] = thaw(inner, made), made.get(OWNER)
            return made[own_key][0]

        # A message is thawed together with the fields, but shares nothing with them.
        key = label, self._owner is None
        node = self._nodes.setdefault((key, inner), Node(inner.size))
        node.build = build
        return node

    def _other(self, value: Any, kind: Any) -> Node:
        if kind in (bool, float, complex, bytes, range):
            if value != value:
                raise Unfit(f"{value!r}, which cannot be compared")
            return self._made_of(kind, [repr(value)], lambda _: value)
        if isinstance(value, _NAMED):
            return self._as_itself(value)
        if kind is FunctionType or kind is CellType or kind is MethodType or kind is partial:
            return self._callable(value, kind)
        if kind is MappingProxyType:
            items = list(value.items())
            return self._made_of(kind, items, lambda p: MappingProxyType(dict(p)))
        if kind is BuiltinFunctionType:
            if isinstance(value.__self__, (ModuleType, type(None))):
                return self._as_itself(value)
            return self._made_of(kind, (value.__self__, value.__name__), lambda p: getattr(*p))
        base, is_record = base_of(kind), dataclasses.is_dataclass(kind)
        if base is object and not is_record and kind.__eq__ is object.__eq__:
            raise Unfit(f"a value of type {kind.__name__}, which cannot be copied or compared")
        if base is not object or (is_record or is_users_class(kind)) and _is_all_python(kind):
            return self._instance(value, kind, base, attributes_of(value))
        return self._reduced(value, kind)

    def _callable(self, value: Any, kind: type) -> Node:
        if kind is MethodType:
            return self._made_of(kind, (value.__func__, value.__self__), lambda p: MethodType(*p))
        if kind is partial:
            parts = (value.func, value.args, tuple(value.keywords.items()))
            return self._made_of(kind, parts, lambda p: partial(p[0], *p[1], **dict(p[2])))
        if kind is CellType:
            held = [] if value == CellType() else [value.cell_contents]
            return self._made_of(kind, held, lambda p: CellType(*p), True)
        if "<locals>" not in value.__qualname__:
            return self._as_itself(value)
        keywords, attributes = (
            tuple((d or {}).items()) for d in (value.__kwdefaults__, vars(value))
        )
        return self._made_of(
            (kind, id(value.__code__), id(value.__globals__), value.__code__),
            (value.__defaults__, keywords, attributes, *(value.__closure__ or ())),
            partial(_make_function, value),
        )

    def _reduced(self, value: Any, kind: Any) -> Node:
        """A class that is not written by the user is taken apart as for a pickle."""
        try:
            reducer = getattr(copyreg, "dispatch_table").get(kind)
            reduced = reducer(value) if reducer else value.__reduce_ex__(4)
        except TypeError:
            raise Unfit(f"a value of type {kind.__name__}, whose contents cannot be seen") from None
        if isinstance(reduced, str):
            return self._as_itself(value)
        parts = [tuple(part) if isinstance(part, Iterator) else part for part in reduced]
        if kind.__hash__ is None or is_users_class(kind):
            return self._made_of(kind, parts, _make_reduced, True)
        if value != value:
            raise Unfit(f"{value!r}, which cannot be compared")
        key = (kind, *self._parts(parts))
        return self._nodes.get(key) or self._add(key, [], lambda _: value, False)

    def _instance(self, value: Any, kind: Any, base: Any, attributes: dict[str, Any]) -> Node:
        """One of a class that is built in, or is written in Python on top of one."""
        option = value.maxlen if base is deque else None
        extra = self._parts([value.default_factory])[0] if base is defaultdict else option
        contents: Hashable
        merges = False
        if base is set or base is frozenset:
            members = self._parts(base.__iter__(value))
            contents = frozenset(members)
            if len(contents) < len(members):
                contents = frozenset(Counter(members).items()), None
        elif (base is dict or base is defaultdict) and dict.__len__(value) > 1:
            members = self._parts(chain.from_iterable(dict.items(value)))
            items = frozenset(zip(members[::2], members[1::2]))
            merges = 2 * len(items) == len(members) and not self._is_ordered(self._home)
            contents = (self._home, items) if merges else tuple(members)
            if not merges:
                note_order(value)
                self.key_orders[self._home].add(tuple(members[::2]))
        else:
            members = self._parts(
                base.__getnewargs__(value) if base in SCALARS else members_of(value)
            )
            contents = tuple(members)
        values = self._parts(attributes.values()) if attributes else []
        key = (kind, extra, contents, frozenset(zip(attributes, values)) if values else None)
        if key in self._nodes:
            return self._nodes[key]
        made_kind = watched(kind) if merges or base is set or base is frozenset else kind
        make = partial(_make_instance, made_kind, list(attributes))
        node = self._add(key, [extra, *values, *members], make, self._can_change(kind, base))
        if kind in (list, set, dict) and all(map(is_constant, members)):
            _copy_flat(node, kind, [thaw(member, {}) for member in members])
        if merges:
            self._watch_order(node, made_kind, len(members) // 2)
        return node

    def _can_change(self, kind: Any, base: Any) -> bool:
        if base in SCALARS or base is tuple or base is frozenset:
            return bool(kind.__dictoffset__)
        is_frozen = getattr(getattr(kind, "__dataclass_params__", None), "frozen", False)
        is_value = base is object and is_frozen and kind.__eq__ is not object.__eq__
        return not (is_value and self._trusts_frozen and "__dataclass_params__" in vars(kind))

    def _watch_order(self, node: Node, kind: Any, size: int) -> None:
        """The dict is thawed in the order that was met first, unless the observer has another."""
        plain: Any = node.build
        observer, first = self._observer, ((node, 0), size, self._home)
        table = plain({}) if node.is_intact else None

        def build(made: Made) -> Any:
            value = kind(table) if table else plain(made)
            about = first if node not in made else ((node, len(made)), *first[1:])
            made[node] = None
            made[id(value)] = about, value
            if observer.orders and about[0] in observer.orders:
                items = list(dict.items(value))
                fill(value, [each for i in observer.orders[about[0]] for each in items[i]])
            return value

        node.build = build


def _is_all_python(kind: type) -> bool:
    try:
        object.__new__(kind)
    except TypeError:
        return False
    return True
