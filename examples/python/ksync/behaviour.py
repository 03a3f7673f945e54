"""Runs an actor's handlers on copies of its states."""

from __future__ import annotations

import linecache
import os
import traceback
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from ._native import InputError, invalid
from .actors import Actor, Deferred, Post, Turn
from .values import Unfit, clone, fields_of, is_constant, message_name, spell

_MOST_CHOICES = 1000  # in one run of a handler, or else it is taken to choose for ever
_OWN_FOLDER = os.path.dirname(__file__)

Place = tuple[str, int]


class Field(NamedTuple):
    value: Any
    text: str
    is_constant: bool


class State(NamedTuple):
    """Posts have their messages by name. `mode` is "", "starting", "stopped" or "failed"."""

    fields: dict[str, Field]
    key: str  # of the fields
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
        value, _, constant = self._values.setdefault(name, Field(name, repr(name), True))
        return value if constant else clone(value)


class Behaviour:
    def __init__(self, name: str, actor: Actor, messages: Messages) -> None:
        self.name, self.kind, self.messages = name, type(actor), messages
        methods = (getattr(self.kind, method, None) for method in dir(self.kind))
        self.spontaneous = [method for method in methods if hasattr(method, "is_spontaneous")]
        self.varying: set[str] = set()
        self._first: dict[str, Field] = {}
        self._first = self._freeze(fields_of(actor), {}, place_of(self.kind.on_message))
        self.varying.clear()
        self.start = State(self._first, "", mode="starting")

    def _refusal(self, what: str, unfit: BaseException, place: Place) -> InputError:
        why = "itself" if isinstance(unfit, RecursionError) else unfit
        file, line = place if os.path.dirname(place[0]) != _OWN_FOLDER else ("", 0)
        return invalid(
            f"{what} of {self.name!r} ({self.kind.__name__}) holds {why}", shown(file), line
        )

    def _freeze(
        self, values: dict[str, Any], before: dict[str, Field], place: Place
    ) -> dict[str, Field]:
        fields = {}
        for name, value in values.items():
            old = before.get(name)
            if old and old.value is value:
                fields[name] = old
                continue
            try:
                text = spell(value)
            except (Unfit, RecursionError) as unfit:
                raise self._refusal(f"field {name!r}", unfit, place) from None
            if old and old.text == text:
                fields[name] = old
            else:
                constant = is_constant(value)
                fields[name] = Field(value if constant else clone(value), text, constant)
                self.varying.add(name)
        return fields

    def _key(self, fields: dict[str, Field]) -> str:
        first = self._first
        changed = [
            f"{n}={f.text}" for n, f in fields.items() if n not in first or first[n].text != f.text
        ]
        if fields.keys() != first.keys():
            changed = [*sorted(changed), *(first.keys() - fields.keys())]
        return "\0".join(changed)

    def _thaw(self, state: State, turn: Turn) -> Actor:
        actor = object.__new__(self.kind)
        object.__setattr__(actor, "_turn", turn)
        for name, (value, _, constant) in state.fields.items():
            object.__setattr__(actor, name, value if constant else clone(value))
        return actor

    def _posted(self, post: Post) -> Post:
        try:
            name = self.messages.name(post.message)
        except (Unfit, RecursionError) as unfit:
            raise self._refusal("a message", unfit, (post.file, post.line)) from None
        return Post(str(post.receiver), name, post.lossy, post.file, post.line)

    def outcomes(self, state: State, handler: Callable[..., Any], *mail: str) -> Iterator[State]:
        """One for each way to choose. `mail` is a sender and a message's name, or nothing."""
        picks: list[int] = []
        while True:
            turn = Turn(self.name, picks)
            actor = self._thaw(state, turn)
            try:
                handler(actor, *(mail and (mail[0], self.messages.value(mail[1]))))
            except Deferred:
                pass
            except Exception as error:
                fields = self._freeze(fields_of(actor), state.fields, place_of(handler))
                yield State(fields, self._key(fields), (), "failed", _cause(error))
            else:
                fields = self._freeze(fields_of(actor), state.fields, place_of(handler))
                posts = tuple(map(self._posted, turn.posts))
                yield State(fields, self._key(fields), posts, "stopped" * turn.stops)
            del picks[len(turn.widths) :]
            while picks and picks[-1] + 1 >= turn.widths[len(picks) - 1]:
                picks.pop()
            if not picks:
                return
            picks[-1] += 1
            if len(picks) > _MOST_CHOICES:
                file, line = place_of(handler)
                raise invalid(f"a step of {self.name!r} chooses without end", shown(file), line)

    def waits(self, state: State) -> bool | State:
        """Gives the failed state if the question raises an exception."""
        if self.kind.is_waiting is Actor.is_waiting:
            return False
        try:
            return bool(self._thaw(state, Turn(self.name, [])).is_waiting())
        except Exception as error:
            return State(state.fields, state.key, (), "failed", _cause(error))

    def describe(self, state: State) -> str:
        """Fields that never change are left out."""
        items = [
            f"{name}={field.text}" for name, field in state.fields.items() if name in self.varying
        ]
        if state.posts:
            more = f" and {len(state.posts) - 1} more" if state.posts[1:] else ""
            items.append(f"sending {state.posts[0].message} to {state.posts[0].receiver}{more}")
        elif state.mode:
            items.append(state.mode)
        return ", ".join(items) or "idle"
