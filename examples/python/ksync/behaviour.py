"""Runs an actor's handlers on copies of its states."""

from __future__ import annotations

import linecache
import os
import traceback
from collections.abc import Callable
from typing import Any, NamedTuple

from ._native import InputError, invalid
from .actors import Actor, Deferred, Post, Turn
from .values import Unfit, clone, fields_of, is_constant, is_same_set, message_name, spell

_MOST_CHOICES = 1000  # in one run of a handler, or else it is taken to choose for ever
_MOST_OUTCOMES = 200_000
_OWN_FOLDER = os.path.dirname(__file__)

Place = tuple[str, int]
Mail = tuple[str, str] | None  # a sender, and a message's name


class Field(NamedTuple):
    value: Any
    text: str
    is_constant: bool


class Fields:
    """One set of values, which all states that have it share. `key` tells it from the others."""

    __slots__ = ("by_name", "key", "values", "changeable")

    def __init__(self, by_name: dict[str, Field], key: bytes) -> None:
        self.by_name, self.key = by_name, key
        self.values = {name: field.value for name, field in by_name.items()}
        self.changeable = [name for name, field in by_name.items() if not field.is_constant]


class State(NamedTuple):
    """Posts have their messages by name. `mode` is "", "starting", "stopped" or "failed"."""

    fields: Fields
    posts: tuple[Post, ...] = ()
    mode: str = ""
    cause: str = ""


def place_of(function: Callable[..., Any]) -> Place:
    code = getattr(function, "__code__", None)
    return (code.co_filename, code.co_firstlineno) if code else ("", 0)


def shown(file: str) -> str:
    """Relative, if it is below the current folder."""
    return file.removeprefix(os.getcwd() + os.sep)


def _cause(error: BaseException) -> str:
    frames = [(f.f_code.co_filename, line) for f, line in traceback.walk_tb(error.__traceback__)]
    file, line = [frames[0], *(f for f in frames if os.path.dirname(f[0]) != _OWN_FOLDER)][-1]
    if isinstance(error, AssertionError):
        what = f"assertion failed: {str(error) or linecache.getline(file, line).strip()}"
    else:
        what = f"{type(error).__name__}: {error}"
    return f"{' '.join(what.split()).rstrip(':')} ({shown(file)}:{line})"


class Messages:
    """The values that actors send, by the names that the library knows them by."""

    def __init__(self) -> None:
        self._names: dict[str, str] = {}
        self._values: dict[str, Field] = {}

    def name(self, value: Any) -> str:
        text = spell(value)
        if text not in self._names:
            name = message_name(value)
            while name in self._values:
                name += "'"
            self._names[text] = name
            self._values[name] = Field(clone(value), text, is_constant(value))
        return self._names[text]

    def value(self, name: str) -> Any:
        """What a hand-made process sends is a string."""
        value, _, constant = self._values.get(name) or (name, "", True)
        return value if constant else clone(value)


class Behaviour:
    def __init__(self, name: str, actor: Actor, messages: Messages) -> None:
        self.name, self.kind, self.messages = name, type(actor), messages
        methods = (getattr(self.kind, method, None) for method in dir(self.kind))
        self.spontaneous: list[Any] = [
            method for method in methods if hasattr(method, "is_spontaneous")
        ]
        self.varying: set[str] = set()
        self._has_slots = not hasattr(actor, "__dict__") or any(
            vars(kind).get("__slots__") for kind in self.kind.__mro__ if kind is not Actor
        )
        self._known: dict[frozenset[tuple[str, str]] | tuple[str, ...], Fields] = {}
        self._names = list(fields_of(actor))
        self.start = State(
            self._freeze(actor, Fields({}, b""), self.kind.on_message), mode="starting"
        )
        self.varying.clear()

    def _refusal(self, what: str, unfit: BaseException, place: Place) -> InputError:
        why = "itself" if isinstance(unfit, RecursionError) else unfit
        file, line = place if os.path.dirname(place[0]) != _OWN_FOLDER else ("", 0)
        return invalid(
            f"{what} of {self.name!r} ({self.kind.__name__}) holds {why}", shown(file), line
        )

    def _spell(self, name: str, value: Any, handler: Callable[..., Any]) -> str:
        try:
            return spell(value)
        except (Unfit, RecursionError) as unfit:
            raise self._refusal(f"field {name!r}", unfit, place_of(handler)) from None

    def _freeze(self, actor: Actor, before: Fields, handler: Callable[..., Any]) -> Fields:
        values, old = (fields_of(actor) if self._has_slots else vars(actor), before.by_name)
        texts = [
            field.text
            if (field := old.get(name)) and (field[0] is value or is_same_set(field[0], value))
            else self._spell(name, value, handler)
            for name, value in values.items()
        ]
        key: tuple[str, ...] | frozenset[tuple[str, str]]
        key = tuple(texts) if list(values) == self._names else frozenset(zip(values, texts))
        known = self._known.get(key)
        if known:
            return known
        fields = {}
        for (name, value), text in zip(values.items(), texts):
            field = old.get(name)
            if not field or field.text != text:
                constant = is_constant(value)
                field = Field(value if constant else clone(value), text, constant)
                self.varying.add(name)
            fields[name] = field
        # The texts are there for the limits, which go by the size of a key.
        sized = " ".join([field.text for name, field in fields.items() if name in self.varying])
        known = Fields(fields, f"{len(self._known)} {sized}".encode(errors="replace"))
        self._known[key] = known
        return known

    def _thaw(self, fields: Fields, turn: Turn) -> Actor:
        actor, values = object.__new__(self.kind), fields.values.copy()
        for name in fields.changeable:
            values[name] = clone(values[name])
        object.__setattr__(actor, "_turn", turn)
        if self._has_slots:
            for name, value in values.items():
                object.__setattr__(actor, name, value)
        else:
            object.__setattr__(actor, "__dict__", values)
        return actor

    def _posted(self, post: Post) -> Post:
        try:
            name = self.messages.name(post.message)
        except (Unfit, RecursionError) as unfit:
            raise self._refusal("a message", unfit, (post.file, post.line)) from None
        return Post(str(post.receiver), name, post.lossy, post.file, post.line)

    def outcomes(self, state: State, handler: Callable[..., Any], mail: Mail = None) -> list[State]:
        """One for each way to choose."""
        picks: list[int] = []
        states = []
        while True:
            turn = Turn(self.name, picks)
            actor = self._thaw(state.fields, turn)
            try:
                if mail:
                    handler(actor, mail[0], self.messages.value(mail[1]))
                else:
                    handler(actor)
            except Deferred:
                pass
            except Exception as error:
                fields = self._freeze(actor, state.fields, handler)
                states.append(State(fields, (), "failed", _cause(error)))
            else:
                posts = tuple(map(self._posted, turn.posts)) if turn.posts else ()
                states.append(
                    State(self._freeze(actor, state.fields, handler), posts, "stopped" * turn.stops)
                )
            if not picks:
                return states
            del picks[len(turn.widths) :]
            while picks and picks[-1] + 1 >= turn.widths[len(picks) - 1]:
                picks.pop()
            if not picks:
                return states
            picks[-1] += 1
            if len(picks) > _MOST_CHOICES or len(states) > _MOST_OUTCOMES:
                file, line = place_of(handler)
                raise invalid(
                    f"a step of {self.name!r} has too many ways to choose", shown(file), line
                )

    def waits(self, state: State) -> bool | State:
        """Gives the failed state if the question raises an exception."""
        if self.kind.is_waiting is Actor.is_waiting:
            return False
        try:
            return bool(self._thaw(state.fields, Turn(self.name, [])).is_waiting())
        except Exception as error:
            return State(state.fields, (), "failed", _cause(error))

    def describe(self, state: State) -> str:
        """Fields that never change are left out."""
        items = [
            f"{name}={field.text}"
            for name, field in state.fields.by_name.items()
            if name in self.varying
        ]
        if state.posts:
            more = f" and {len(state.posts) - 1} more" if state.posts[1:] else ""
            items.append(f"sending {state.posts[0].message} to {state.posts[0].receiver}{more}")
        elif state.mode:
            items.append(state.mode)
        return ", ".join(items) or "idle"
