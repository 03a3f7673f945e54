"""Processes with variables, for a `Model`. `System.of_actors` unfolds them into machines."""

from __future__ import annotations

import functools
import itertools
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from types import CodeType, FunctionType
from typing import Any, NoReturn, TypeVar, cast

from .contents import in_order, members_of
from .flow import flows_in
from .networks import LOSSY, OWN, Network, bits_of
from .places import Place, here, refusal
from .running import Halt

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., None])

_MOST_SENDS = 10_000
_MOST_PLACES = 1000  # that are remembered, since eval() makes new code each time
_MOST_CHOICES = 1000  # in one run of a handler, or else it is taken to choose for ever
MOST_OUTCOMES = 200_000

TIMINGS = ("spontaneous", "when_idle", "mishap")
MARK = "is_spontaneous"  # the attribute of a method that has its timing

# A send: the receiver, the frozen message, the bits of its network, and the user's file and line.
# An event and a watch have one of the numbers below in place of the bits.
Post = tuple[str, Any, int, str, int]
ANNOUNCES, WATCHES = 16, 32


@dataclass(frozen=True)
class Down:
    """The message from a watched actor that has stopped or crashed."""


class Deferred(BaseException):
    """The step does not happen. No `except Exception` of a handler can catch it."""


class Turn:
    """What one run of a handler has done, beyond changing fields. An actor's runs share one."""

    __slots__ = "name freeze poll posts picks widths stops deferred_at stashes _places".split()

    def __init__(self, name: Any, freeze: Callable[[Any], Any], poll: Callable[[], None]) -> None:
        self.name, self.freeze, self.poll = name, freeze, poll
        self.posts: list[Post] = []
        self.picks: list[int] = []
        self.widths: list[int] = []
        self.stops = self.stashes = False
        self.deferred_at: Place | None = None
        # By the id of the code, which is kept so that no other gets that id, and the offset.
        self._places: dict[tuple[int, int], tuple[str, int, CodeType]] = {}

    def __deepcopy__(self, _: object) -> Turn:
        return self

    def post(self, receiver: str, value: Any, how: int) -> None:
        """For a method of the actor to call, whose own caller is the user's line."""
        caller = sys._getframe(2)
        if len(self.posts) == _MOST_SENDS:
            raise OverflowError(f"one step sends more than {_MOST_SENDS:,} messages")
        code = caller.f_code
        spot = id(code), caller.f_lasti
        if spot not in self._places:  # Python reads through all earlier lines to find one
            if len(self._places) == _MOST_PLACES:
                self._places.clear()
            self._places[spot] = code.co_filename, caller.f_lineno, code
        file, line, _ = self._places[spot]
        self.posts.append((receiver, self.freeze(value), how, file, line))

    def undo(self, stashes: bool) -> NoReturn:
        """Likewise."""
        caller = sys._getframe(2)
        self.deferred_at, self.stashes = (caller.f_code.co_filename, caller.f_lineno), stashes
        raise Deferred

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
    setattr(method, MARK, "spontaneous")
    return method


def when_idle(method: F) -> F:
    """A patient timer, which runs only while nothing can start, be sent or be received."""
    setattr(method, MARK, "when_idle")
    return method


def mishap(method: F) -> F:
    """As `spontaneous`, but nobody may count on it, so it is never the way out of a wait."""
    setattr(method, MARK, "mishap")
    return method


@functools.lru_cache(maxsize=1024)
def _assigned_by(kind: type) -> frozenset[str]:
    """The attributes of `self` that its methods assign."""
    classes = (each for each in kind.__mro__ if each is not Actor)
    methods = (m for each in classes for m in vars(each).values() if type(m) is FunctionType)
    return frozenset(n for m in methods for flow in flows_in(m.__code__) for n in flow.own_writes)


class _Yielding:
    """A member of Actor that is not there for a class which has its own use for the name."""

    def __init__(self, member: Any) -> None:
        self._member = member

    def __set_name__(self, _: type, name: str) -> None:
        self._name = name

    def __get__(self, actor: Any, kind: Any) -> Any:
        if kind is not Actor:
            later: Any = super(Actor, kind if actor is None else actor)
            if hasattr(later, self._name):
                return getattr(later, self._name)
            # A dataclass would take what its class has for the default of the field.
            if actor is None or self._name in _assigned_by(kind):
                raise AttributeError(f"{kind.__name__!r} object has no attribute {self._name!r}")
        return self._member.__get__(actor, kind) if callable(self._member) else self._member


def _yielding(member: T) -> T:
    return cast(T, _Yielding(member))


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

    durable: Any = _yielding(())
    """The names of the fields that survive a restart."""

    def on_start(self) -> None:
        """Runs once, before anything else."""

    def on_message(self, sender: str, message: Any) -> None:
        """Takes the first message of any of its queues."""
        self.defer()

    def is_waiting(self) -> bool:
        """True while it is a fault if nothing more ever comes. Else the actor may rest."""
        return False

    def send(
        self, receiver: str, message: Any, *, lossy: bool = False, network: Network | None = None
    ) -> None:
        """A `lossy` message may also be lost. A `network` replaces that of the model."""
        how = 0 if network is None else OWN | bits_of(network)
        self._ksync_turn.post(str(receiver), message, how | LOSSY if lossy else how)

    @_yielding
    def announce(self, event: Any) -> None:
        """Tells the monitors of the model, within this step."""
        self._ksync_turn.post("", event, ANNOUNCES)

    @_yielding
    def watch(self, name: str) -> None:
        """Asks for one `Down()` from that actor, once it has stopped or crashed."""
        self._ksync_turn.post(str(name), None, WATCHES)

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
        self._ksync_turn.undo(stashes=False)

    @_yielding
    def stash(self) -> NoReturn:
        """Undoes this step, and leaves the message for later. Those behind it are tried."""
        self._ksync_turn.undo(stashes=True)

    def stop(self) -> None:
        """Ends the actor, once this step has sent its messages."""
        self._ksync_turn.stops = True
