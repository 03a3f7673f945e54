"""The actors of one system: checks them, and runs some work on their behaviours under guard."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from ._native import InputError
from .actors import Actor
from .behaviour import Behaviour, actor_in
from .classes import Handlers, check_assertions, misspellings
from .contents import attributes_of
from .monitors import Monitor
from .running import Halt, collecting_seldom, current
from .stage import Restart, Stage
from .surroundings import Surroundings

T = TypeVar("T")


@dataclass(frozen=True)
class MonitorName:
    """An actor may have the same name."""

    name: Any

    def __repr__(self) -> str:
        return repr(self.name)


class Cast:
    """It keeps the fields that the actors have now, and never changes the actors."""

    def __init__(
        self,
        actors: Mapping[Any, Actor],
        monitors: Mapping[Any, Monitor] = {},
        predicates: Sequence[object] = (),
    ) -> None:
        self._actors: dict[Any, Actor | Monitor] = dict(actors)
        self._actors |= {MonitorName(name): monitor for name, monitor in monitors.items()}
        self._predicates = predicates
        kinds = dict.fromkeys(map(type, self._actors.values()))
        self.handlers = {kind: Handlers(kind) for kind in kinds}
        stage = self._new_stage()
        stage.store = stage.new_store(lambda _: True)
        self._first = {
            name: Behaviour(name, actor, self.handlers[type(actor)], stage).start
            for name, actor in self._actors.items()
        }
        self._borrowed = self._find_borrowed(stage)

    def _new_stage(self) -> Stage:
        names = [name for handlers in self.handlers.values() for name in handlers.names]
        surroundings = Surroundings(self._actors.values(), names, self._predicates)
        stage = Stage(surroundings)
        check_assertions([flow.code for flow in surroundings.flows], stage.warn)
        for actor in {type(actor): actor for actor in self._actors.values()}.values():
            for warning in misspellings(
                actor, {*surroundings.mentions, *names}, surroundings.is_dynamic
            ):
                stage.warn(*warning)
        return stage

    def _find_borrowed(self, stage: Stage) -> set[tuple[int, str]]:
        """The fields, with their actors' ids, that share something with what is outside them."""
        parts = {
            (identity, name): stage.store.changeable_parts(value, actor)
            for identity, actor in stage.surroundings.actors.items()
            for name, value in attributes_of(actor).items()
        }
        held = {(identity, part) for (identity, _), each in parts.items() for part in each}
        holders = Counter(part for _, part in held)
        shared = {part for part, count in holders.items() if count > 1}
        shared |= stage.lent | stage.surroundings.actors.keys()
        return {field for field, each in parts.items() if each & shared}

    def _behaviour(self, name: Any, stage: Stage) -> Behaviour:
        original = self._actors[name]
        actor = actor_in(type(original), self._first[name])
        behaviour = Behaviour(name, actor, self.handlers[type(actor)], stage)
        fields = zip(behaviour.start.names, behaviour.start.frozen)
        behaviour.borrowed = {(n, f) for n, f in fields if (id(original), n) in self._borrowed}
        return behaviour

    def perform(
        self, work: Callable[[dict[Any, Behaviour], Stage], T], poll: Callable[[], None]
    ) -> tuple[T, Stage]:
        """The work may be started several times. `poll` can stop the checks that follow it."""
        stage = self._new_stage()
        with stage.guard.installed(), collecting_seldom():
            try:
                while True:
                    try:
                        behaviours = {name: self._behaviour(name, stage) for name in self._actors}
                        result = work(behaviours, stage)
                        break
                    except Restart:
                        stage.reset()
                    except InputError:
                        # State outside the fields would be the better explanation.
                        self._audit(stage, poll)
                        raise
                self._audit(stage, poll)
            except Halt as halt:
                raise halt.error from None
        self._warn_of_peeking(behaviours, stage)
        return result, stage

    def _audit(self, stage: Stage, poll: Callable[[], None]) -> None:
        stage.check_limits, current.halt = lambda _: poll(), None
        stage.audit.conclude(poll)

    def _warn_of_peeking(self, behaviours: dict[Any, Behaviour], stage: Stage) -> None:
        """Code that reaches the object which was given for an actor sees only its first fields."""
        surroundings = stage.surroundings
        names = {id(actor): name for name, actor in self._actors.items()}
        for value, variable, _, is_field in surroundings.finds:
            is_own = variable == "self" or is_field and self._holds_itself(value, variable)
            if id(value) in names and variable in surroundings.reads.variables and not is_own:
                places = [
                    f.mentions[variable] for f in surroundings.flows if variable in f.mentions
                ]
                name = names[id(value)]
                if places and behaviours[name].varying & surroundings.mentions:
                    stage.warn(
                        f"{variable!r} leads to the object that was given for {name!r}, whose "
                        "fields stay as they were at the start",
                        places[0],
                    )

    def _holds_itself(self, actor: Any, variable: Any) -> bool:
        """As with one of its own methods in a field."""
        held = attributes_of(actor).get(variable)
        return held is not None and not isinstance(held, (Actor, Monitor)) or held is actor
