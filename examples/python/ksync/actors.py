"""Processes with variables. `System.of_actors` unfolds them into machines."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, NoReturn, TypeVar

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., None])

_MOST_SENDS = 10_000


class Post(NamedTuple):
    """A send that a handler has asked for, with its place in the user's code."""

    receiver: str
    message: Any
    lossy: bool
    file: str
    line: int


class Deferred(BaseException):
    """The step does not happen. No `except Exception` of a handler can catch it."""


class Turn:
    """What one run of a handler has done, beyond changing fields."""

    __slots__ = ("name", "posts", "picks", "widths", "stops")

    def __init__(self, name: str, picks: list[int]) -> None:
        self.name, self.picks, self.stops = name, picks, False
        self.posts: list[Post] = []
        self.widths: list[int] = []


def spontaneous(method: F) -> F:
    """Lets an actor run this method whenever it is between messages, as a timeout would.

    A run that changes nothing and sends nothing is no step, so an `if` serves as its guard.
    """
    setattr(method, "is_spontaneous", True)
    return method


class _Name:
    """It has no setter, so an actor can have a field of its own called `name`."""

    def __get__(self, actor: Actor, _: object = None) -> str:
        if actor is None:
            raise AttributeError("name")
        return actor._turn.name


class Actor:
    """A process whose fields are its state, usually as a dataclass.

    Fields and messages may be numbers, strings, enums, dataclasses, and tuples, lists, sets and
    dicts of those. A handler sees a dict in the order of its keys, and may depend on nothing but
    the fields and its arguments. What it sends goes out in order once it has returned. An exception
    that can be reached, such as a failed `assert`, is a bad state.
    """

    __slots__ = ("_turn",)
    _turn: Turn

    name = _Name()
    """Its name in the system."""

    def on_start(self) -> None:
        """Runs once, before anything else."""

    def on_message(self, sender: str, message: Any) -> None:
        """Takes the first message of any of its queues."""
        self.defer()

    def is_waiting(self) -> bool:
        """True while it is a fault if nothing more ever comes. Else the actor may rest."""
        return False

    def send(self, receiver: str, message: Any, *, lossy: bool = False) -> None:
        """A `lossy` message may also be lost."""
        caller, posts = sys._getframe(1), self._turn.posts
        if len(posts) == _MOST_SENDS:
            raise OverflowError(f"one step sends more than {_MOST_SENDS:,} messages")
        posts.append(Post(receiver, message, lossy, caller.f_code.co_filename, caller.f_lineno))

    def choose(self, values: Iterable[T]) -> T:
        """Any of these; each is tried. With none, the step does not happen."""
        options, turn = list(values), self._turn
        if not options:
            self.defer()
        turn.widths.append(len(options))
        if len(turn.picks) < len(turn.widths):
            turn.picks.append(0)
        return options[turn.picks[len(turn.widths) - 1] % len(options)]

    def defer(self) -> NoReturn:
        """Undoes this step, and leaves the message first in its queue for later."""
        raise Deferred

    def stop(self) -> None:
        """Ends the actor, once this step has sent its messages."""
        self._turn.stops = True
