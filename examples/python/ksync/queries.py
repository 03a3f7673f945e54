"""The questions that can be asked of a system. All are exact for mailboxes of any size."""

from __future__ import annotations

from ctypes import c_char_p, c_double, c_int32, c_uint64, c_void_p
from enum import Enum
from typing import NamedTuple

from ._native import Handle, as_kind, constant, get, number
from .charts import Chart, Word, as_word
from .limits import Limits, run
from .systems import System, Target, TargetHandle


class Verdict(str, Enum):
    UNKNOWN = "unknown"
    YES = "yes"
    NO = "no"
    FINITE = "finite"
    UNBOUNDED = "unbounded"
    NOT_SYNCHRONOUS = "not-synchronous"
    SAFE = "safe"
    UNSAFE = "unsafe"


class Fault(NamedTuple):
    kind: str
    description: str
    witness: Chart
    states: dict[str, str]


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

    def _read(self, system: System) -> Result:
        self.verdict = Verdict(constant("verdict_name", number("result_verdict", self)))
        reason = number("result_reason", self)
        self.reason = constant("reason_name", reason) if reason else None
        self.degree = number("result_degree", self, kind=c_uint64) or None
        self.lower_bound = number("result_lower_bound", self, kind=c_uint64)
        (witness,) = get("result_witness", self, into=(c_void_p,))
        self.witness = Chart.made_by("msc_copy", c_void_p(witness)) if witness else None
        self.faults = [self._fault(system, i) for i in range(number("result_fault_count", self))]
        statistics = get("result_statistics", self, into=(c_uint64, c_uint64, c_double))
        self.nodes, self.peak_memory, self.seconds = statistics
        return self

    def _fault(self, system: System, index: int) -> Fault:
        kind, description, witness = get(
            "result_fault", self, index, into=(c_int32, c_char_p, c_void_p)
        )
        states = {
            name: system.state_name(p, number("result_fault_state", self, index, p))
            for p, name in enumerate(system.names)
        }
        chart = Chart.made_by("msc_copy", c_void_p(witness))
        return Fault(constant("fault_name", kind), description, chart, states)

    def repeat_witness(self, times: int) -> Chart:
        """The witness of an unbounded exchange, with its repeatable part taken `times` times."""
        return Chart.made_by("result_repeat_witness", self, times)

    def __bool__(self) -> bool:
        raise TypeError("a result may be unknown: compare its verdict")

    def __repr__(self) -> str:
        detail = self.degree or self.reason or ", ".join(fault.kind for fault in self.faults)
        return f"<Result {self.verdict.value}{f': {detail}' if detail else ''}>"

    def _repr_svg_(self) -> str | None:
        return None if self.witness is None else self.witness.svg()


def _ask(name: str, limits: Limits, system: System, *arguments: object) -> Result:
    as_kind(System, system)
    result = run(
        limits, lambda options: Result.made_by(name, system, *arguments, options, explained=True)
    )
    return result._read(system)


def degree(system: System, limits: Limits = Limits()) -> Result:
    """The least k for which the system is k-synchronizable."""
    return _ask("synchronizability_degree", limits, system)


def check(system: System, k: int, limits: Limits = Limits()) -> Result:
    """Whether the system is k-synchronizable."""
    return _ask("is_k_synchronizable", limits, system, c_uint64(max(0, min(k, (1 << 64) - 1))))


def reachable(system: System, word: Word | str, limits: Limits = Limits()) -> Result:
    """Whether some sequence of exchanges ends with this one."""
    return _ask("is_reachable", limits, system, as_word(word))


def reach(system: System, target: Target | None = None, limits: Limits = Limits()) -> Result:
    """Whether a target is reachable or, without one, a bad state of an scm file."""
    if target is None:
        return _ask("reach_bad_states", limits, system)
    return _ask("reach_target", limits, system, TargetHandle(target))


def safety(system: System, limits: Limits = Limits()) -> Result:
    """Looks for deadlocks, orphan messages and unspecified receptions."""
    return _ask("check_safety", limits, system)
