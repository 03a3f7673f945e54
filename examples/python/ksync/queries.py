"""The questions that can be asked of a system."""

from __future__ import annotations

import json
from ctypes import c_char_p, c_double, c_int32, c_uint32, c_uint64, c_void_p
from enum import Enum
from typing import Any, NamedTuple

from ._native import NONE, Handle, Queues, as_kind, constant, get, invalid, number, text, texts
from .capacities import Capacity, Semantics, length_of
from .charts import Chart, Ending, Step, Word, as_word
from .limits import LimitsLike, run
from .systems import ModelWarning, System, Target, TargetHandle, warnings_of


_FAULT_KINDS = 7


class Verdict(str, Enum):
    UNKNOWN = "unknown"
    YES = "yes"
    NO = "no"
    FINITE = "finite"
    UNBOUNDED = "unbounded"
    NOT_SYNCHRONOUS = "not-synchronous"
    SAFE = "safe"
    UNSAFE = "unsafe"
    INFINITE = "infinite"


class _Fault(NamedTuple):
    kind: str
    description: str
    witness: Chart
    states: dict[str, str]


class Choice(NamedTuple):
    """The choice that a role which leaves its protocol cannot know."""

    role: str
    file: str | None
    line: int


class Fault(_Fault):
    """`process` is stuck or leaves mail unread. An `implied` fault has a better explanation."""

    process: str | None = None
    implied: bool = False
    choice: Choice | None = None

    @property
    def steps(self) -> list[Step]:
        return self.witness.steps


class Outcome(NamedTuple):
    """Whether a kind of fault occurs, with the engine that showed it or the reason why none did."""

    occurs: Verdict
    engine: str | None
    reason: str | None


class QueueSize(NamedTuple):
    """The room that a queue needs, and its greatest length. `growth` fills it for ever."""

    needs: int | None
    is_least: bool
    peak: float | None
    growth: Chart | None


def _copy(chart: int | None) -> Chart | None:
    return Chart.made_by("msc_copy", c_void_p(chart)) if chart else None


def _name(kind: str, value: int) -> str | None:
    return constant(f"{kind}_name", value) if value else None


class Result(Handle):
    """An answer with its evidence. It has no truth value, since it may be "unknown"."""

    _kind = "result"

    verdict: Verdict
    reason: str | None
    degree: int | None
    lower_bound: int
    witness: Chart | None
    faults: list[Fault]
    nodes: int
    peak_memory: int
    seconds: float
    queues: str
    engine: str | None
    searched_length: int  # of the queues with which an unknown was searched in full
    searched_depth: int  # likewise, of the executions
    notes: list[str]
    warnings: list[ModelWarning]  # those of the system, and on a "safe" that says little
    kinds: dict[str, Outcome]  # those that the query looked for
    unsettled: list[str]
    needs: int | None  # these four are from `capacity`
    needs_at_least: int
    peak: float | None  # math.inf if there is no bound
    per_queue: dict[str, QueueSize]

    def _read(self) -> Result:
        self.verdict = Verdict(constant("verdict_name", number("result_verdict", self)))
        self.reason = _name("reason", number("result_reason", self))
        self.degree = number("result_degree", self, kind=c_uint64) or None
        self.lower_bound = number("result_lower_bound", self, kind=c_uint64)
        self.witness = _copy(get("result_witness", self, into=(c_void_p,))[0])
        shared: dict[int, tuple[Chart, list[Ending]]] = {}
        self.faults = [self._fault(i, shared) for i in range(number("result_fault_count", self))]
        statistics = get("result_statistics", self, into=(c_uint64, c_uint64, c_double))
        self.nodes, self.peak_memory, self.seconds = statistics
        queues, engine, self.searched_length = get(
            "result_method", self, into=(c_int32, c_int32, c_uint32)
        )
        self.queues, self.engine = constant("queues_name", queues), _name("engine", engine)
        self.notes = texts("result_note", self)
        self.warnings = warnings_of("result_warning", self)
        self.searched_depth = number("result_searched_depth", self)
        self.kinds = {}
        for kind in range(_FAULT_KINDS):
            occurs, engine, reason = get("result_kind", self, kind, into=(c_int32,) * 3)
            if occurs or reason:
                verdict = Verdict(constant("verdict_name", occurs))
                self.kinds[constant("fault_name", kind)] = Outcome(
                    verdict, _name("engine", engine), _name("reason", reason)
                )
        self.unsettled = [kind for kind, outcome in self.kinds.items() if outcome.reason]
        self._read_sizes()
        return self

    def _read_sizes(self) -> None:
        needs, self.needs_at_least, peak = get("result_needs", self, into=(c_uint32,) * 3)
        self.needs, self.peak = None if needs == NONE else needs, length_of(peak)
        self.per_queue = {}
        into = (c_char_p, c_uint32, c_int32, c_uint32, c_void_p)
        for i in range(number("result_queue_count", self)):
            name, needs, is_least, peak, growth = get("result_queue", self, i, into=into)
            self.per_queue[name] = QueueSize(
                None if needs == NONE else needs, bool(is_least), length_of(peak), _copy(growth)
            )

    def _fault(self, index: int, shared: dict[int, tuple[Chart, list[Ending]]]) -> Fault:
        kind, description, witness = get(
            "result_fault", self, index, into=(c_int32, c_char_p, c_void_p)
        )
        if witness not in shared:
            chart = Chart.made_by("msc_copy", c_void_p(witness))
            shared[witness] = chart, chart.endings
        chart, endings = shared[witness]
        fault = Fault(
            constant("fault_name", kind), description, chart, {e.process: e.state for e in endings}
        )
        process, implied = get("result_fault_process", self, index, into=(c_uint32, c_int32))
        fault.process = None if process == NONE else endings[process].process
        fault.implied = bool(implied)
        chooser, file, line = get(
            "result_fault_choice", self, index, into=(c_uint32, c_char_p, c_uint32)
        )
        fault.choice = Choice(endings[chooser].process, file, line) if line else None
        return fault

    def repeat_witness(self, times: int) -> Chart:
        """The witness of an unbounded exchange, with its repeatable part taken `times` times."""
        return Chart.made_by("result_repeat_witness", self, times)

    def json(self) -> dict[str, Any]:
        """The object that the program prints with --json."""
        return dict(json.loads(text("result_report", self, 1)))

    def __str__(self) -> str:
        """The explanation that the program prints."""
        return text("result_report", self, 0).rstrip("\n")

    def __bool__(self) -> bool:
        raise TypeError("a result may be unknown: compare its verdict")

    def __repr__(self) -> str:
        has_failed = any(fault.kind == "bad-state" for fault in self.faults)
        shown = (fault for fault in self.faults if not (has_failed and fault.implied))
        kinds = ", ".join(dict.fromkeys(fault.kind for fault in shown))
        needs = "" if self.needs is None else f"needs {self.needs}"
        detail = self.degree or needs or kinds or self.reason
        return f"<Result {self.verdict.value}{f': {detail}' if detail else ''}>"

    def _repr_svg_(self) -> str | None:
        return None if self.witness is None else self.witness.svg()


def _ask(
    name: str, limits: LimitsLike, semantics: Semantics, system: System, *arguments: object
) -> Result:
    may_fill = semantics.capacity is not None or name == "find_capacity"
    system = as_kind(System, system)._on(semantics.queues, may_fill)
    return run(
        limits,
        lambda options: Result.made_by(name, system, *arguments, options, explained=True),
        semantics,
    )._read()


def verify(
    system: System,
    limits: LimitsLike = None,
    queues: Queues | None = None,
    capacity: Capacity | None = None,
    allow_unread: bool = False,
    check_protocol: bool = False,
    *,
    plain: bool = False,
) -> Result:
    """Looks for every kind of fault, on the system's own queues by default.

    Queues never fill, unless there is a `capacity` such as 2, "0+" or {"a:b": 4}. The question is
    undecidable, so set a time limit for a system that you do not know. `check_protocol` also asks
    whether the roles of a Scribble protocol follow it. `plain` answers with no reduction, here and
    in the other queries.
    """
    semantics = Semantics(queues, capacity, allow_unread, check_protocol, plain)
    return _ask("verify", limits, semantics, system)


def capacity(
    system: System,
    limits: LimitsLike = None,
    queues: Queues | None = None,
    allow_unread: bool = False,
    check_protocol: bool = False,
    *,
    plain: bool = False,
) -> Result:
    """How much room the queues need, and what goes wrong with one less.

    With `check_protocol`, roles that can leave their Scribble protocol are unsafe, as in `verify`.
    """
    semantics = Semantics(queues, None, allow_unread, check_protocol, plain)
    return _ask("find_capacity", limits, semantics, system)


def degree(
    system: System, limits: LimitsLike = None, queues: Queues | None = None, *, plain: bool = False
) -> Result:
    """The least k for which the system is k-synchronizable, on mailboxes by default."""
    return _ask("synchronizability_degree", limits, Semantics(queues, plain=plain), system)


def check(
    system: System,
    k: int,
    limits: LimitsLike = None,
    queues: Queues | None = None,
    *,
    plain: bool = False,
) -> Result:
    """Whether the system is k-synchronizable."""
    return _ask(
        "is_k_synchronizable",
        limits,
        Semantics(queues, plain=plain),
        system,
        c_uint64(max(0, min(k, (1 << 64) - 1))),
    )


def reachable(
    system: System, word: Word | str, limits: LimitsLike = None, *, plain: bool = False
) -> Result:
    """Whether some sequence of exchanges ends with this one."""
    return _ask("is_reachable", limits, Semantics(plain=plain), system, as_word(word))


def reach(
    system: System,
    target: Target | None = None,
    limits: LimitsLike = None,
    queues: Queues | None = None,
    condition: str | None = None,
    capacity: Capacity | None = None,
    *,
    plain: bool = False,
) -> Result:
    """Whether a target is reachable or, without one, a bad state of an scm file.

    `condition` asks for contents of the channels, as the `with` part of a bad state does.
    """
    semantics = Semantics(queues, capacity, plain=plain)
    if target is not None and not target and not condition:
        raise invalid("the target is empty: name a process and its state")
    if target is None and condition is None:
        return _ask("reach_bad_states", limits, semantics, system)
    return _ask("reach_target", limits, semantics, system, TargetHandle(target or {}, condition))


def safety(
    system: System, limits: LimitsLike = None, queues: Queues | None = None, *, plain: bool = False
) -> Result:
    """Looks for deadlocks, orphan messages and unspecified receptions. `verify` looks for more."""
    return _ask("check_safety", limits, Semantics(queues, plain=plain), system)
