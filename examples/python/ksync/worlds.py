"""Reads a configuration for a predicate. All goes through the library, which remembers the answer
for whatever has the same values there."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from ctypes import CFUNCTYPE, POINTER, byref, c_char_p, c_int32, c_uint32, c_uint64, c_void_p
from operator import is_
from typing import Any, NoReturn

from ._native import bare
from .actors import Down
from .behaviour import Behaviour
from .contents import set_attributes
from .ledger import Ledger
from .orders import FrozenSet
from .places import here, refusal
from .running import Halt
from .stage import MESSAGES
from .values import OWNER, Frozen, Node, Unfit
from .views import ABSENT, World, view_of

FieldCallback = CFUNCTYPE(
    c_int32, c_void_p, c_uint32, c_char_p, c_uint64, c_uint32, POINTER(c_uint64)
)

_field = bare("world_field")
_state = bare("world_state")
_is_crashed = bare("world_is_crashed")
_mail_count = bare("world_mail_count")
_mail = bare("world_mail")

_BYTES_PER_VALUE = 100

Record = dict[Hashable, Any]  # what one call of a predicate has read, as frozen values


class Unreadable(BaseException):
    """The library has failed, or the call is over that the world was given for."""


def _check(status: int) -> None:
    if status:
        raise Unreadable("a world can be read only while its predicate is being asked")


class WorldReader:
    """`handle` points to the library's world, and is None if only the `record` can be read."""

    def __init__(self, actors: Sequence[Behaviour], fragile: list[int], ledger: Ledger) -> None:
        self._actors, self._fragile, self._ledger = actors, fragile, ledger
        self._guard, self._store = ledger.stage.guard, ledger.stage.store
        self.handle: Any = None
        self.record: Record = {}
        self.title = ""  # of the predicate that is running
        self.copies: dict[Hashable, Any] = {}  # what it has got that could be changed
        self._checks: list[tuple[str, Callable[[], bool]]] = []
        self._field_names: list[str] = []
        self._values: list[Frozen] = [ABSENT]
        self._numbers: dict[Frozen, int] = {ABSENT: 0}
        self._views = [view_of(each.kind, each.name, i, self) for i, each in enumerate(actors)]
        self.world = World(dict(zip(ledger.names, self._views)), self)

    def forget_copies(self) -> None:
        self.copies, self._checks = {}, []

    def forbid(self, deed: str) -> NoReturn:
        raise Halt(refusal(f"{self.title} {deed}, but may only read", here()))

    def changed(self) -> str | None:
        """Names something that the predicate has changed in place."""
        return next((what for what, is_intact in self._checks if not is_intact()), None)

    def number_field(self, _: None, __: int, key: bytes, ___: int, field: int, out: Any) -> int:
        try:
            fields, name = self._ledger.states[key], self._field_names[field]
            value = fields.frozen[fields.names.index(name)] if name in fields.values else ABSENT
            out[0] = number = self._numbers.setdefault(value, len(self._values))
            if number == len(self._values):
                self._values.append(value)
                self._store.memory += _BYTES_PER_VALUE
            return 0
        except BaseException as error:
            return self._ledger.end_query(error)

    def reader(self, actor: int, name: str) -> Callable[[], Any]:
        if name not in self._field_names:
            self._field_names.append(name)
        field, key, values = self._field_names.index(name), f"{actor}.{name}", self._values
        number = c_uint64()
        out = byref(number)

        def read() -> Any:
            record = self.record
            if key in record:
                value = record[key]
            else:
                status = _field(self.handle, actor, field, out)
                if status:
                    _check(status)
                value = record[key] = values[number.value]
            if type(value) is not Node:
                return value
            return self._field_copy(actor, name, value) if value.build else value.value

        return read

    def _field_copy(self, actor: int, name: str, node: Node) -> Any:
        if (actor, name) not in self.copies:
            behaviour = self._actors[actor]
            what, home = f"the field {name!r} of {behaviour.name!r}", (behaviour.kind, name)
            self._copy((actor, name), node, self._views[actor], home, what)
        return self.copies[actor, name]

    def _copy(self, key: Hashable, node: Any, owner: Any, home: Hashable, what: str) -> Any:
        def is_intact() -> bool:
            if node.is_intact and node.is_intact(value):
                return True
            try:
                now = self._store.freeze_all([value], [home], owner)
                # Frozen alone, it lacks what it shares with other fields.
                return now == [node] or now == self._store.freeze_all(
                    [node.build({OWNER: owner})], [home], owner
                )
            except (Unfit, RecursionError):
                return False

        if not self.copies:
            self._guard.made = {}
        self._guard.made[OWNER] = owner
        value = self.copies[key] = node.build(self._guard.made)
        self._checks.append((what, is_intact))
        return value

    def _keep(self, key: Hashable, value: Any, members: Callable[[], Any], what: str) -> None:
        if not self.copies:
            self._guard.made = {}
        self.copies[key], first = value, list(members())
        self._checks.append(
            (what, lambda: len(members()) == len(first) and all(map(is_, members(), first)))
        )

    def whole(self, actor: int) -> Any:
        if actor not in self.record:
            key = c_char_p()
            _check(_state(self.handle, actor, byref(key), byref(c_uint64())))
            self.record[actor] = self._ledger.states[key.value or b""]
        if actor not in self.copies:
            fields, behaviour = self.record[actor], self._actors[actor]
            values = dict(fields.values)
            for name, node in zip(fields.names, fields.frozen):
                if type(node) is Node and node.build:
                    values[name] = self._field_copy(actor, name, node)
            made = object.__new__(behaviour.kind)
            set_attributes(made, values.items())
            members = getattr(made, "__dict__", {}).values
            self._keep(actor, made, members, f"the fields of {behaviour.name!r}")
        return self.copies[actor]

    def _read_mail(self) -> Iterator[tuple[Any, Any, Frozen]]:
        count, sender, receiver, key = c_uint32(), c_uint32(), c_uint32(), c_char_p()
        outputs = byref(sender), byref(receiver), byref(key), byref(c_uint64())
        names, values = self._ledger.names, self._ledger.values
        _check(_mail_count(self.handle, byref(count)))
        for i in range(count.value):
            _check(_mail(self.handle, i, *outputs))
            message = values[key.value] if key.value else self._store.freeze(Down(), MESSAGES)
            yield names[sender.value], names[receiver.value], message

    def mail(self) -> list[tuple[Any, Any, Any]]:
        if "mail" not in self.record:
            self.record["mail"] = list(self._read_mail())
        if "mail" not in self.copies:
            mail = []
            for i, (sender, receiver, message) in enumerate(self.record["mail"]):
                if type(message) is Node and message.build:
                    message = self._copy(("mail", i), message, object(), MESSAGES, "a message")
                elif type(message) is Node:
                    message = message.value
                mail.append((sender, receiver, message))
            self._keep("mail", mail, lambda: mail, "the mail")
        found: list[tuple[Any, Any, Any]] = self.copies["mail"]
        return found

    def crashed(self) -> frozenset[Any]:
        if "crashed" not in self.record:
            names, is_crashed = [], c_int32()
            for actor in self._fragile:
                _check(_is_crashed(self.handle, actor, byref(is_crashed)))
                names += [self._ledger.names[actor]] if is_crashed.value else []
            self.record["crashed"] = FrozenSet(names)
        found: frozenset[Any] = self.record["crashed"]
        return found
