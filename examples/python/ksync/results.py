"""The answers to queries."""

from __future__ import annotations

import builtins
import json
from collections.abc import Callable, Mapping
from ctypes import c_char_p, c_double, c_int32, c_uint32, c_uint64, c_void_p
from enum import Enum
from typing import Any, NamedTuple

from ._native import NONE, Handle, constant, get, number, text, texts
from .capacities import length_of
from .charts import Chart, Ending, Step
from .places import Place, shown
from .systems import ModelWarning, warnings_of

_FAULT_KINDS = 10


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
    """`process` is stuck or leaves mail unread. An `implied` fault has a better explanation.

    In a model, `property` names the predicate or the monitor that it is about.
    """

    process: str | None = None
    implied: bool = False
    choice: Choice | None = None
    property: str | None = None

    @builtins.property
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


class NotSafeError(AssertionError):
    """What `require_safe` raises. Its text is the explanation."""

    result: Result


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
    examples: dict[str, Chart]  # an execution for each property that holds sometimes
    calls: int  # of a model's handlers, each counted once
    _own_warnings: tuple[ModelWarning, ...] = ()  # that the library does not know of

    def _read(self, explain: Callable[[Chart], None] = lambda _: None) -> Result:
        """`explain` gives a chart the real values of its steps."""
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
        self.calls = get("result_handlers", self, into=(c_uint64, c_char_p, c_uint32))[0]
        self.examples = {}
        for i in range(number("result_example_count", self)):
            name, chart = get("result_example", self, i, into=(c_char_p, c_void_p))
            self.examples[name] = Chart.made_by("msc_copy", c_void_p(chart))
        for chart in (
            self.witness,
            *(each for each, _ in shared.values()),
            *self.examples.values(),
        ):
            if chart is not None:
                explain(chart)
        return self

    def _warn(self, warnings: Mapping[str, Place]) -> None:
        self._own_warnings = tuple(
            ModelWarning(shown(file) or None, line or None, message)
            for message, (file, line) in warnings.items()
        )
        self.warnings += self._own_warnings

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
        (fault.property,) = get("result_fault_property", self, index, into=(c_char_p,))
        return fault

    def require_safe(self) -> Result:
        """For a test: raises NotSafeError on any other verdict, "unknown" included."""
        if self.verdict != Verdict.SAFE:
            error = NotSafeError(str(self))
            error.result = self
            raise error
        return self

    def repeat_witness(self, times: int) -> Chart:
        """The witness of an unbounded exchange, with its repeatable part taken `times` times."""
        return Chart.made_by("result_repeat_witness", self, times)

    def json(self) -> dict[str, Any]:
        """The object that the program prints with --json."""
        report = dict(json.loads(text("result_report", self, 1)))
        if self._own_warnings:
            report["warnings"] = [warning._asdict() for warning in self.warnings]
        return report

    def __str__(self) -> str:
        """The explanation that the program prints."""
        lines = [text("result_report", self, 0).rstrip("\n")]
        for file, line, message in self._own_warnings:
            lines.append((f"{file}:{line}: " if file and line else "") + f"warning: {message}")
        return "\n".join(lines)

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
