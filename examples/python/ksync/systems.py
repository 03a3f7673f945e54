"""Systems: reading, building, inspecting and writing them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from ctypes import c_char_p, c_int32, c_uint32, c_uint64
from enum import Enum
from functools import cached_property
from typing import Literal, NamedTuple, cast, get_args

from ._native import (
    NONE,
    Handle,
    KsyncError,
    Queues,
    call,
    code_of,
    constant,
    get,
    invalid,
    number,
    queues_code,
    sized,
    text,
    texts,
)
from .actors import Actor
from .callbacks import encoded
from .capacities import Capacity, Semantics, Size, split_size
from .charts import Word
from .limits import LimitsLike, Options, run
from .models import Model, check_kinds, check_machines_express
from .places import Place, shown
from .programs import Programs
from .reading import FileName, Format, Imports, Reader, file_names

Output = Literal["fsa", "kmc", "scm", "dot", "promela"]
# For each process that it names, a state or some alternatives.
Target = Mapping[str, str | Iterable[str]]
MAX_STEPS = 200_000  # some seconds of unfolding


class Action(Enum):
    SEND = 0
    RECEIVE = 1
    SILENT = 2


class Transition(NamedTuple):
    """`peer` is None for any sender and for a silent move."""

    source: str
    action: Action
    peer: str | None
    message: str | None
    target: str


class Process(NamedTuple):
    initial: str
    states: list[str]
    transitions: list[Transition]


class Origin(NamedTuple):
    """Where a transition was written, and in a system with channels on which one it is."""

    file: str | None
    line: int | None
    channel: int | None
    lossy: bool


class ModelWarning(NamedTuple):
    file: str | None
    line: int | None
    message: str


class Conversion(NamedTuple):
    text: str
    warnings: list[ModelWarning]
    notes: list[str]


def warnings_of(name: str, handle: Handle) -> list[ModelWarning]:
    into = (c_char_p, c_uint32, c_char_p)
    rows = (get(name, handle, i, into=into) for i in range(number(f"{name}_count", handle)))
    return [ModelWarning(file, line or None, message) for file, line, message in rows]


def with_max_steps(error: KsyncError) -> KsyncError:
    """Adds what the limit on unfolding is called here."""
    if "limit on unfolding" in error.message:
        error.args = (f"{error}, max_steps",)
    return error


class _Conversion(Handle):
    _kind = "conversion"


class TargetHandle(Handle):
    _kind = "target"

    def __init__(self, target: Target, condition: str | None = None) -> None:
        self._create()
        if condition is not None:
            call("target_set_condition", self, condition)
        for process, states in target.items():
            alternatives = [states] if isinstance(states, str) else list(states)
            if not alternatives:
                raise invalid(f"the target allows no state for {process!r}")
            for state in alternatives:
                call("target_add", self, str(process), str(state))


class System(Handle):
    """Processes that talk through queues. See `parse`, `read`, `of_actors` and `Builder`."""

    _kind = "system"
    _send_warnings: Mapping[str, Place] = {}

    @staticmethod
    def parse(
        source: str | bytes,
        format: Format | None = None,
        protocol: str | None = None,
        limits: LimitsLike = None,
        imports: Imports = (),
    ) -> System:
        """`protocol` chooses among those of a Scribble file."""
        return Reader([sized(source)[0]], format, imports).read(System, protocol, limits)

    @staticmethod
    def read(
        path: FileName | Iterable[FileName],
        format: Format | None = None,
        protocol: str | None = None,
        limits: LimitsLike = None,
        imports: Imports = (),
    ) -> System:
        """Reads a file, or several that make one system."""
        return Reader(file_names(path), format, imports).read(System, protocol, limits)

    @staticmethod
    def read_all(
        path: FileName, limits: LimitsLike = None, imports: Imports = ()
    ) -> dict[str, System]:
        """Each protocol of a Scribble file that is not aux, by its name."""
        reader = Reader(file_names(path), "scribble", imports)
        return {name: reader.read(System, name, limits) for name in reader.protocols(limits)}

    @staticmethod
    def of_actors(
        actors: Mapping[str, Actor] | Model,
        limits: LimitsLike = None,
        queues: Queues | None = None,
        max_steps: int = MAX_STEPS,
    ) -> System:
        """Unfolds the actors, by their names, as far as they can really get. They are not changed.

        One that still reaches new states after `max_steps` calls and moves is refused, and so is
        whatever machines cannot express.
        """
        if isinstance(actors, Model):
            return builder_of(actors, queues).build(limits, max_steps)
        check_kinds(actors, Actor, "an Actor")
        return Builder(actors, queues).build(limits, max_steps)

    def with_finals(self, states: Target | Iterable[str]) -> System:
        """A copy with these states final, or with the initial states of these processes."""
        if not isinstance(states, Mapping):
            names = [states] if isinstance(states, str) else states
            states = {name: self.state_name(*self._look_up(name)) for name in names}
        return self._with("final", states)

    def with_errors(self, states: Target) -> System:
        """A copy in which reaching any of these states is a bad state."""
        return self._with("error", states)

    def _with(self, trait: str, states: Target) -> System:
        name = f"system_with_{trait}_states"
        copy = System.made_by(name, self, TargetHandle(states), explained=True)
        copy._send_warnings = self._send_warnings
        return copy

    def _with_warnings(self, warnings: Mapping[str, Place]) -> System:
        system = self
        for message, (file, line) in warnings.items():
            place = (encoded(shown(file)) or None, line)
            system = System.made_by("system_with_warning", system, *place, encoded(message))
        return system

    def _on(self, queues: Queues | None, may_fill: bool) -> System:
        """Sends to different receivers commute only on queues for pairs that never fill."""
        commute = not self._send_warnings or (queues or self.queues) == "pairs" and not may_fill
        return self if commute else self._with_warnings(self._send_warnings)

    def _look_up(self, process: str) -> list[int]:
        return get("system_look_up", self, process, None, into=(c_uint32, c_uint32), explained=True)

    @property
    def finals(self) -> dict[str, list[str]]:
        return self._states_that_are("final")

    @property
    def errors(self) -> dict[str, list[str]]:
        return self._states_that_are("error")

    def _states_that_are(self, trait: str) -> dict[str, list[str]]:
        return {
            name: [
                state
                for s, state in enumerate(process.states)
                if number(f"system_is_{trait}", self, p, s)
            ]
            for p, (name, process) in enumerate(self.processes.items())
        }

    @property
    def queues(self) -> Queues:
        """The queues that it was written for."""
        return cast(Queues, constant("queues_name", number("system_queues", self)))

    @property
    def warnings(self) -> list[ModelWarning]:
        """What is legal, but likely to be a slip."""
        return warnings_of("system_warning", self)

    def origin(self, process: str, transition: int) -> Origin:
        """For a transition by its place in the process's list."""
        arguments = (self, self._look_up(process)[0], transition)
        file, line = get("system_transition_source", *arguments, into=(c_char_p, c_uint32))
        channel, _, lossy = get(
            "system_transition_channel", *arguments, into=(c_uint32, c_char_p, c_int32)
        )
        return Origin(file, line or None, None if channel == NONE else channel, bool(lossy))

    @property
    def names(self) -> list[str]:
        """The names of the processes."""
        into = (c_char_p, c_uint32, c_uint32, c_uint32)
        count = number("system_process_count", self)
        return [get("system_process", self, p, into=into)[0] for p in range(count)]

    def state_name(self, process: int, state: int) -> str:
        return str(get("system_state_name", self, process, state, into=(c_char_p,))[0])

    @cached_property
    def processes(self) -> dict[str, Process]:
        """It is read once, so copy what you want to change."""
        names = self.names
        return {name: self._process(p, names) for p, name in enumerate(names)}

    def _process(self, p: int, names: list[str]) -> Process:
        into = (c_char_p, c_uint32, c_uint32, c_uint32)
        _, initial, state_count, transition_count = get("system_process", self, p, into=into)
        states = [self.state_name(p, s) for s in range(state_count)]
        fields = (c_uint32, c_int32, c_uint32, c_char_p, c_uint32)
        transitions = []
        for t in range(transition_count):
            source, action, peer, message, target = get(
                "system_transition", self, p, t, into=fields
            )
            name = None if peer == NONE else names[peer]
            transitions.append(
                Transition(states[source], Action(action), name, message, states[target])
            )
        return Process(states[initial], states, transitions)

    @property
    def notes(self) -> list[str]:
        """Where the reader had to interpret the file."""
        return texts("system_note", self)

    def alphabet(self) -> Word:
        return Word.made_by("system_alphabet", self)

    def convert(
        self,
        to: Output,
        queues: Queues | None = None,
        queue_size: int = 4,
        target: Target | None = None,
        limits: LimitsLike = None,
        capacity: Capacity | None = None,
    ) -> Conversion:
        """Writes it for another tool. `queue_size` and `target` are for Promela."""
        arguments = (
            self,
            code_of(to, get_args(Output)),
            queue_size,
            None if target is None else TargetHandle(target),
        )
        made = run(
            limits,
            lambda options: _Conversion.made_by(
                "system_convert", *arguments, options, explained=True
            ),
            Semantics(queues, capacity),
        )
        (written,) = get("conversion_text", made, into=(c_char_p,))
        return Conversion(
            written, warnings_of("conversion_warning", made), texts("conversion_note", made)
        )

    def fsa(self) -> str:
        return text("system_to_fsa", self)

    def scm(self) -> str:
        return text("system_to_scm", self)

    def dot(self) -> str:
        return text("system_to_dot", self)

    def promela(self, mailbox_size: int, target: Target | None = None) -> str:
        handle = None if target is None else TargetHandle(target)
        return text("system_to_promela", self, mailbox_size, handle, explained=True)

    def __repr__(self) -> str:
        return f"<System of {', '.join(self.names)}>"


class Builder(Handle):
    """Takes each process with its initial state, or as an actor, and then transitions.

    Calls can be chained. An actor gets a hand-made process's messages as strings.
    """

    _kind = "builder"

    def __init__(
        self, initial_states: Mapping[str, str | Actor], queues: Queues | None = None
    ) -> None:
        self._create()
        has_actors = any(isinstance(state, Actor) for state in initial_states.values())
        self._programs = Programs(initial_states) if has_actors else None
        self._may_fill = False
        if queues is not None:
            call("builder_set_queues", self, queues_code(queues))
        for process, state in initial_states.items():
            if not isinstance(state, Actor):
                self._add("process", process, state)
            elif self._programs:
                self._programs.add(self, process)

    def _add(self, what: str, *names: str | None) -> Builder:
        call(
            f"builder_add_{what}",
            self,
            *(n if n is None else str(n) for n in names),
            explained=True,
        )
        return self

    def send(self, process: str, source: str, receiver: str, message: str, target: str) -> Builder:
        return self._add("send", process, source, receiver, message, target)

    def receive(
        self, process: str, source: str, sender: str | None, message: str, target: str
    ) -> Builder:
        """A `sender` of None is any sender."""
        return self._add("receive", process, source, sender, message, target)

    def silent(self, process: str, source: str, target: str) -> Builder:
        return self._add("silent", process, source, target)

    def final(self, process: str, state: str) -> Builder:
        """Lets the process wait there for ever."""
        return self._add("final_state", process, state)

    def error(self, process: str, state: str) -> Builder:
        """Makes it a bad state for the process to get there."""
        return self._add("error_state", process, state)

    def choice(self, process: str, state: str, how: Literal["decide", "select"]) -> Builder:
        """Whether the process picks a send there and waits for room, or takes any that fits."""
        code = code_of(how, ("decide", "select"))
        call("builder_add_choice", self, str(process), str(state), code, explained=True)
        return self

    def capacity(self, size: Size, queue: str | int | None = None) -> Builder:
        """The room in one queue, such as "a:b", or else in all."""
        name = None if queue is None else str(queue)
        call("builder_add_capacity", self, name, *split_size(size), explained=True)
        self._may_fill = True
        return self

    def _add_on(self, what: str, process: str, source: str, channel: int, *names: str) -> Builder:
        call(
            f"builder_add_channel_{what}",
            self,
            str(process),
            str(source),
            channel,
            *map(str, names),
            explained=True,
        )
        return self

    def send_on(
        self, process: str, source: str, channel: int, message: str, target: str
    ) -> Builder:
        """A system has either numbered channels or moves that name a peer."""
        return self._add_on("send", process, source, channel, message, target)

    def receive_on(
        self, process: str, source: str, channel: int, message: str, target: str
    ) -> Builder:
        return self._add_on("receive", process, source, channel, message, target)

    def lossy(self, channel: int) -> Builder:
        call("builder_add_lossy_channel", self, channel, explained=True)
        return self

    def build(self, limits: LimitsLike = None, max_steps: int = MAX_STEPS) -> System:
        """The arguments are those of `System.of_actors`."""
        if not self._programs:
            return System.made_by("builder_build", self, explained=True)
        programs = self._programs

        def unfold(options: Options) -> System:
            options.poll()
            try:
                return System.made_by("builder_unfold", self, options, explained=True)
            except KsyncError as error:
                raise with_max_steps(error)

        def work(options: Options) -> System:
            call("options_set_unfold_limit", options, c_uint64(max_steps))
            system, stage = programs.unfold(lambda: unfold(options), options.poll)
            system = system._with_warnings(stage.warnings)
            system._send_warnings = stage.send_warnings
            return system._on(None, self._may_fill)

        return run(limits, work)


def builder_of(model: Model, queues: Queues | None, needs_properties: bool = True) -> Builder:
    check_machines_express(model, needs_properties)
    builder = Builder(model.actors, queues)
    if builder._programs:
        builder._programs.is_lossy = model.network.lossy
    return builder
