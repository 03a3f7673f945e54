"""Systems: reading, building, inspecting and writing them."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from ctypes import c_char_p, c_int32, c_uint32
from enum import Enum
from pathlib import Path
from typing import Literal, NamedTuple

from ._native import NONE, Handle, call, get, number, sized, text
from .charts import Word

Format = Literal["fsa", "types", "scm"]
# For each process that it names, a state or some alternatives.
Target = Mapping[str, str | Iterable[str]]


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


class TargetHandle(Handle):
    _kind = "target"

    def __init__(self, target: Target) -> None:
        self._create()
        for process, states in target.items():
            alternatives = [states] if isinstance(states, str) else list(states)
            if not alternatives:
                raise ValueError(f"the target allows no state for {process!r}")
            for state in alternatives:
                call("target_add", self, str(process), str(state))


class System(Handle):
    """Processes with one mailbox each. Make one with `parse`, `read` or a `Builder`."""

    _kind = "system"

    @staticmethod
    def parse(source: str | bytes, format: Format | None = None) -> System:
        code = (None, "fsa", "types", "scm").index(format)
        return System.made_by("system_parse", *sized(source), code, explained=True)

    @staticmethod
    def read(path: str | os.PathLike[str], format: Format | None = None) -> System:
        return System.parse(Path(path).read_bytes(), format)

    @property
    def names(self) -> list[str]:
        """The names of the processes."""
        into = (c_char_p, c_uint32, c_uint32, c_uint32)
        count = number("system_process_count", self)
        return [get("system_process", self, p, into=into)[0] for p in range(count)]

    def state_name(self, process: int, state: int) -> str:
        return str(get("system_state_name", self, process, state, into=(c_char_p,))[0])

    @property
    def processes(self) -> dict[str, Process]:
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
        count = number("system_note_count", self)
        return [get("system_note", self, i, into=(c_char_p,))[0] for i in range(count)]

    def alphabet(self) -> Word:
        return Word.made_by("system_alphabet", self)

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
    """Takes each process with its initial state, then transitions. Calls can be chained."""

    _kind = "builder"

    def __init__(self, initial_states: Mapping[str, str]) -> None:
        self._create()
        for process, state in initial_states.items():
            self._add("process", process, state)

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

    def build(self) -> System:
        return System.made_by("builder_build", self, explained=True)
