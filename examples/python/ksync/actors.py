"""Processes with variables. `System.of_actors` unfolds them into machines."""

from __future__ import annotations

import itertools
import sys
from collections.abc import Callable, Iterable
from typing import Any, NoReturn, TypeVar

from .contents import in_order, members_of
from .places import Place, here, refusal
from .running import Halt

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., None])

_MOST_SENDS = 10_000
_MOST_CHOICES = 1000  # in one run of a handler, or else it is taken to choose for ever
MOST_OUTCOMES = 200_000

# A send: the receiver, the frozen message, whether it is lossy, and the user's file and line.
Post = tuple[str, Any, bool, str, int]


class Deferred(BaseException):
    """The step does not happen. No `except Exception` of a handler can catch it."""


class Turn:
    """What one run of a handler has done, beyond changing fields. An actor's runs share one."""

    __slots__ = ("name", "freeze", "poll", "posts", "picks", "widths", "stops", "deferred_at")

    def __init__(self, name: Any, freeze: Callable[[Any], Any], poll: Callable[[], None]) -> None:
        self.name, self.freeze, self.poll = name, freeze, poll
        self.posts: list[Post] = []
        self.picks: list[int] = []
        self.widths: list[int] = []
        self.stops = False
        self.deferred_at: Place | None = None

    def __deepcopy__(self, _: object) -> Turn:
        return self

    def pick_next(self) -> bool:
        """Sets up the next way to choose, if one is left."""
        picks, widths, self.widths = self.picks, self.widths, []
        del picks[len(widths) :]
        while picks and picks[-1] + 1 >= widths[len(picks) - 1]:
            picks.pop()
        if picks:
            picks[-1] += 1
        return bool(picks)

    def too_many_ways(self, place: Place) -> Halt:
        return Halt(refusal(f"a step of {self.name!r} has too many ways to choose", place))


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
        name: str = actor._ksync_turn.name
        return name


class Actor:
    """A process whose fields are its state, usually as a dataclass.

    Fields and messages may be numbers, strings, enums, dataclasses, and tuples, lists, sets and
    dicts of those. A handler may depend on nothing but the fields, its arguments and constants.
    What it sends is copied at once, and goes out in order when it has returned. An exception that
    can be reached, such as a failed `assert`, is a bad state.
    """

    __slots__ = ("_ksync_turn",)
    _ksync_turn: Turn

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
        caller, turn = sys._getframe(1), self._ksync_turn
        if len(turn.posts) == _MOST_SENDS:
            raise OverflowError(f"one step sends more than {_MOST_SENDS:,} messages")
        frozen, file = turn.freeze(message), caller.f_code.co_filename
        turn.posts.append((str(receiver), frozen, bool(lossy), file, caller.f_lineno))

    def choose(self, values: Iterable[T]) -> T:
        """Any of these; each is tried. With none, the step does not happen."""
        turn = self._ksync_turn
        options: Any = values
        if isinstance(values, (set, frozenset)):
            options = in_order(members_of(values))
        elif type(values) not in (list, tuple, range):
            options = list(itertools.islice(values, MOST_OUTCOMES + 1))
        if not options:
            self.defer()
        if options[MOST_OUTCOMES:] or len(turn.widths) == _MOST_CHOICES:
            raise turn.too_many_ways(here())
        turn.poll()
        if len(options) > 1:
            turn.widths.append(len(options))
            if len(turn.picks) < len(turn.widths):
                turn.picks.append(0)
        chosen: T = options[turn.picks[len(turn.widths) - 1] % len(options) if turn.widths else 0]
        return chosen

    def defer(self) -> NoReturn:
        """Undoes this step, and leaves the message first in its queue for later."""
        caller = sys._getframe(1)
        self._ksync_turn.deferred_at = caller.f_code.co_filename, caller.f_lineno
        raise Deferred

    def stop(self) -> None:
        """Ends the actor, once this step has sent its messages."""
        self._ksync_turn.stops = True
