"""Runs an actor's handlers on copies of its states."""

from __future__ import annotations

import linecache
from collections.abc import Callable, Hashable
from dataclasses import FrozenInstanceError
from itertools import compress
from operator import is_not
from types import AsyncGeneratorType, CoroutineType, GeneratorType
from typing import Any

from .actors import MOST_OUTCOMES, WATCHES, Actor, Deferred, Post, Turn
from .classes import Handler, Handlers, not_run
from .contents import TURN, attributes_of, set_attributes, slots_of
from .identity import values_test
from .monitors import Monitor, Violation
from .places import NOWHERE, Place, here, is_users, place_of_error, refusal, shown
from .running import Halt, current
from .stage import MESSAGES, Stage
from .values import OWNER, Frozen, Made, Node, Unfit, size_of, text_of, thaw

_BYTES_PER_STATE, _BYTES_PER_FIELD, _BYTES_PER_OUTCOME = 500, 50, 200
NOT_RUN = (GeneratorType, CoroutineType, AsyncGeneratorType)

Mail = tuple[Any, Frozen] | None  # a sender and a message


class Fields:
    """One state of an actor between steps. There is only one object for each."""

    __slots__ = ("names", "frozen", "values", "builders", "checks", "unchanged")

    def __init__(self, names: tuple[str, ...], frozen: list[Frozen]) -> None:
        self.names, self.frozen = names, frozen
        self.values = dict(zip(names, frozen))
        self.builders: list[tuple[str, Callable[[Made], Any]]] = []
        self.checks: list[tuple[int, Callable[[Any], bool]]] = []
        for i, node in enumerate(frozen):
            if type(node) is Node:
                self.values[names[i]] = node.value
                if node.build:
                    self.builders.append((names[i], node.build))
                    self.checks.append((i, node.is_intact or _is_never_sure))
        self.unchanged: Outcome = (self, (), "", "")


# The new fields, the sends, a mode, and for "failed" the cause. Else the mode is "" or "stopped",
# "stashed" with a post for its place, or "waiting" if that is the answer of is_waiting.
Outcome = tuple[Fields, tuple[Post, ...], str, str]


def _is_never_sure(_: Any) -> bool:
    return False


def _cause(error: BaseException, otherwise: Place) -> str:
    file, line = place_of_error(error, otherwise)
    if isinstance(error, Violation):
        return str(error)
    if isinstance(error, AssertionError):
        what = f"assertion failed: {str(error) or linecache.getline(file, line).strip()}"
    else:
        what = f"{type(error).__name__}: {error}"
    what = " ".join(what.split()).rstrip(":")
    return f"{what} ({shown(file)}:{line})" if is_users(file) else what


def _gist(outcomes: list[Outcome], by_receiver: bool) -> set[Hashable]:
    """What must not depend on an order. The text of a failure may."""

    def deeds(posts: tuple[Post, ...]) -> Hashable:
        listed = sorted(posts, key=lambda post: post[0]) if by_receiver else posts
        watched = frozenset(post[0] for post in posts if post[2] == WATCHES)
        return watched, *(post[:3] for post in listed if post[2] != WATCHES)

    return {
        mode if mode in ("failed", "stashed") else (fields, mode, deeds(posts))
        for fields, posts, mode, _ in outcomes
    }


def actor_in(kind: type, fields: Fields) -> Any:
    """A new object with these fields."""
    actor: Any = object.__new__(kind)
    made = {OWNER: actor}
    set_attributes(actor, [(n, thaw(f, made)) for n, f in zip(fields.names, fields.frozen)])
    return actor


class Behaviour:
    """`borrowed` has the fields, with their values, that are copies of what others hold too."""

    def __init__(self, name: Any, actor: Any, handlers: Handlers, stage: Stage) -> None:
        self.name, self.handlers, self._stage = name, handlers, stage
        self.kind: Any = type(actor)
        self.varying: set[str] = set()
        self.borrowed: set[tuple[str, Frozen]] = set()
        self._store, self._guard, self._audit = stage.store, stage.guard, stage.audit
        self._turn = Turn(name, self._freeze_message, stage.poll)
        self._is_plain = not slots_of(self.kind) and hasattr(actor, "__dict__")
        self._is_plain &= self.kind.__setattr__ is object.__setattr__
        self._first: dict[str, Frozen] = {}
        self._known: dict[Hashable, Fields] = {}
        self._names = tuple(attributes_of(actor))
        self._places = range(len(self._names))
        self._has_same_values = values_test(self._names)
        self._homes = [(self.kind, name) for name in self._names]
        self.start = self._freeze(actor, attributes_of(actor), handlers.place)

    def _unfit(self, what: str, unfit: BaseException, place: Place) -> Exception:
        why = "itself" if isinstance(unfit, RecursionError) else unfit
        return refusal(f"{what} of {self.name!r} ({self.kind.__name__}) holds {why}", place)

    def _freeze_message(self, message: Any) -> Frozen:
        try:
            return self._store.freeze(message, MESSAGES)
        except (Unfit, RecursionError) as unfit:
            raise Halt(self._unfit("a message", unfit, here())) from None

    def _freeze(self, actor: Any, values: dict[str, Any], place: Place) -> Fields:
        names = self._names if values.keys() == set(self._names) else tuple(values)
        homes: list[Hashable] = [(self.kind, name) for name in names]
        try:
            frozen = self._store.freeze_all([values[name] for name in names], homes, actor)
        except (Unfit, RecursionError) as unfit:
            name = names[homes.index(self._store.last_home)]
            raise self._unfit(f"field {name!r}", unfit, place) from None
        key: Any = tuple(frozen) if names is self._names else frozenset(zip(names, frozen))
        return self._known.get(key) or self._add(key, names, frozen)

    def _add(self, key: Hashable, names: tuple[str, ...], frozen: list[Frozen]) -> Fields:
        if not self._known:
            self._first = dict(zip(names, frozen))
        for name, each in zip(names, frozen):
            if name not in self.varying and self._first.get(name, self) != each:
                self.varying.add(name)
        self._store.memory += _BYTES_PER_STATE + _BYTES_PER_FIELD * len(names)
        fields = self._known[key] = Fields(names, frozen)
        return fields

    def outcomes(self, fields: Fields, handler: Handler, mail: Mail = None) -> list[Outcome]:
        """One for each way to choose. It raises Halt for a refusal, a limit or a restart."""
        found = self._all_ways(fields, handler, mail)
        if self._guard.readings:
            self._try_other_orders(found, fields, handler, mail)
        if self._audit.is_listening:
            self._audit.note(self._all_ways, (fields, handler, mail), found)
        return found

    def _all_ways(self, fields: Fields, handler: Handler, mail: Mail) -> list[Outcome]:
        turn = self._turn
        if turn.picks:
            turn.picks, turn.widths = [], []
        outcome = self._run(fields, handler, mail)
        found = [outcome] if outcome else []
        while turn.picks and turn.pick_next():
            if len(found) > MOST_OUTCOMES:
                raise turn.too_many_ways(handler.place)
            self._stage.passing_memory = _BYTES_PER_OUTCOME * len(found)
            outcome = self._run(fields, handler, mail)
            self._stage.passing_memory = 0
            if outcome:
                found.append(outcome)
        return found

    def _run(self, fields: Fields, handler: Handler, mail: Mail) -> Outcome | None:
        """This is the hot path, so the thawing and the test for no change are written out."""
        actor: Any = object.__new__(self.kind)
        values, turn = fields.values.copy(), self._turn
        made = self._guard.made = {OWNER: actor}
        for name, build in fields.builders:
            values[name] = build(made)
        thawed = [*values.values()]
        if self._is_plain:
            actor.__dict__, actor._ksync_turn = values, turn
        else:
            object.__setattr__(actor, TURN, turn)
            set_attributes(actor, values.items())
        if turn.posts or turn.stops or turn.deferred_at:
            turn.posts, turn.stops, turn.deferred_at = [], False, None
        run = handler.look_up if handler.name in values else handler.run
        cause = ""
        try:
            if mail:
                sender, message = mail
                if type(message) is Node:
                    message = message.build(made) if message.build else message.value
                answer = run(actor, sender, message)
            else:
                answer = run(actor)
            if answer is not None:
                answer = self._judge(answer, handler)
        except Deferred:
            if current.halt:
                raise current.halt from None
            return self._undone(fields)
        except Exception as error:
            answer, cause = None, self._failure(error, actor, handler)
        if current.halt:
            raise current.halt
        if turn.deferred_at:
            self._stage.warn(
                f"a step of {self.kind.__name__} catches what "
                f"{'stash' if turn.stashes else 'defer'}() raises, but is undone",
                turn.deferred_at if is_users(turn.deferred_at[0]) else handler.place,
            )
            return self._undone(fields)
        if type(actor) is not self.kind:
            message = f"a step changes the class of {self.name!r}; keep its mode in a field instead"
            raise Halt(refusal(message, handler.place))
        if handler is self.handlers.is_waiting:
            return fields, (), "failed" if cause else "waiting" if answer else "", cause
        values = actor.__dict__ if self._is_plain else attributes_of(actor)
        is_same = fields.names is self._names and self._has_same_values(thawed, values)
        for i, is_intact in fields.checks:
            is_same = is_same and is_intact(thawed[i])
        after = fields if is_same else self._new_fields(actor, fields, thawed, values, handler)
        if cause:
            return after, (), "failed", cause
        if turn.posts or turn.stops:
            return after, tuple(turn.posts), "stopped" if turn.stops else "", ""
        return after.unchanged

    def _undone(self, fields: Fields) -> Outcome | None:
        place = self._turn.deferred_at
        if not place or not self._turn.stashes:
            return None
        return fields, (("", None, 0, *place),), "stashed", ""

    def waits(self, fields: Fields) -> tuple[bool, str]:
        """The answer of is_waiting, and the cause if it can fail."""
        asks = self.handlers.is_waiting
        if asks.run in (Actor.is_waiting, Monitor.is_waiting) and asks.name not in fields.values:
            return False, ""
        answers = self.outcomes(fields, asks)
        if not answers or any(mode == "stashed" for _, _, mode, _ in answers):
            raise refusal("is_waiting must answer, and cannot defer", asks.place)
        return any(answer[2] for answer in answers), max(answer[3] for answer in answers)

    def restarted(self, fields: Fields, durable: list[str]) -> Fields:
        """The first fields, but for those that are durable."""
        actor = actor_in(self.kind, self.start)
        made, kept = {OWNER: actor}, zip(fields.names, fields.frozen)
        set_attributes(actor, [(name, thaw(f, made)) for name, f in kept if name in durable])
        return self._freeze(actor, attributes_of(actor), NOWHERE)

    def _new_fields(
        self,
        actor: Any,
        old: Fields,
        thawed: list[Any],
        values: dict[str, Any],
        handler: Handler,
    ) -> Fields:
        is_usual = old.names is self._names and (*values,) == old.names
        new = self._refreeze(actor, old, thawed, [*values.values()]) if is_usual else None
        new = new or self._freeze(actor, values, handler.place)
        lent = self._stage.lent
        if self.borrowed or lent and not lent.isdisjoint(map(id, values.values())):
            self._check_borrowing(old, thawed, new, values, handler)
        return new

    def _refreeze(
        self, actor: Any, old: Fields, thawed: list[Any], values: list[Any]
    ) -> Fields | None:
        """Freezes only what has changed. It is for `_freeze` to explain a value that is unfit."""
        changed = [*compress(self._places, map(is_not, values, thawed))]
        for i, is_intact in old.checks:
            if values[i] is thawed[i] and not is_intact(values[i]):
                changed.append(i)
        try:
            frozen = self._store.refreeze(old.frozen, values, changed, self._homes, actor)
        except (Unfit, RecursionError):
            return None
        key = tuple(frozen)
        return self._known.get(key) or self._add(key, self._names, frozen)

    def _judge(self, answer: Any, handler: Handler) -> bool:
        if isinstance(answer, NOT_RUN):
            if isinstance(answer, CoroutineType):
                answer.close()
            raise Halt(not_run(f"{self.kind.__name__}.{handler.name}", handler.place))
        return handler is self.handlers.is_waiting and bool(answer)

    def _failure(self, error: Exception, actor: Any, handler: Handler) -> str:
        if isinstance(error, FrozenInstanceError):
            last: Any = error.__traceback__
            while last.tb_next:
                last = last.tb_next
            if last.tb_frame.f_locals.get("self") is actor:
                message = f"{self.kind.__name__} is a frozen dataclass, so a step {error}"
                raise Halt(refusal(message, place_of_error(error, handler.place)))
        return _cause(error, handler.place)

    def _check_borrowing(
        self,
        old: Fields,
        thawed: list[Any],
        new: Fields,
        values: dict[str, Any],
        handler: Handler,
    ) -> None:
        """A field gets a copy of what it shares with others, which is right until that changes."""
        now = dict(zip(new.names, new.frozen))
        for name, frozen, value in zip(old.names, old.frozen, thawed):
            if (
                (name, frozen) in self.borrowed
                and values.get(name) is value
                and now[name] != frozen
            ):
                self._stage.warn(
                    f"a step changes the field {name!r} of {self.kind.__name__} in place, but "
                    "whatever shares that value does not see it: each actor has a copy",
                    handler.place,
                )
        self.borrowed |= {(n, now[n]) for n, v in values.items() if id(v) in self._stage.lent}

    def _try_other_orders(
        self, usual: list[Outcome], fields: Fields, handler: Handler, mail: Mail
    ) -> None:
        guard, stage = self._guard, self._stage
        readings = {s: r for s, r in guard.readings.items() if r.place not in stage.doubted}
        exact, rough = _gist(usual, False), _gist(usual, True)

        try:
            for guard.orders, blamed in guard.variations(readings, len(usual) or 1):
                stage.poll()
                other = self._all_ways(fields, handler, mail)
                if other == usual or _gist(other, False) == exact:
                    continue
                only_sends = _gist(other, True) == rough
                for reading in blamed:
                    stage.order_matters(reading, f"{self.kind.__name__}.{handler.name}", only_sends)
                if not only_sends:
                    return
        finally:
            guard.orders = {}
            guard.readings.clear()

    def size(self, fields: Fields) -> int:
        """About that of its description."""
        return sum([size_of(f) for n, f in zip(fields.names, fields.frozen) if n in self.varying])

    def describe(self, fields: Fields) -> list[str]:
        """Fields that never change are left out."""
        return [
            f"{name}={text_of(frozen, self._stage.is_ordered((self.kind, name)))}"
            for name, frozen in zip(fields.names, fields.frozen)
            if name in self.varying
        ]
