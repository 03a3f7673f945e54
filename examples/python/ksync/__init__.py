"""libksync for Python, over ctypes.

    >>> import ksync
    >>> system = ksync.System.parse("p: q!a; q?b; end  q: p!b; p?a; end")
    >>> ksync.verify(system)
    <Result safe>
    >>> ksync.degree(system).degree
    2
    >>> ksync.capacity(system)
    <Result finite: needs 1>

Objects free their handles when they are collected, closed, or leave a `with` block. Long calls take
`Limits` and stop at Ctrl-C. In a notebook, charts and results show as pictures. The library is
found by the system's loader, or at the path in the environment variable KSYNC_LIBRARY.
"""

from ._native import InputError, KsyncError, LimitError, version
from .actors import Actor, spontaneous
from .automata import Automaton, BufferState, State
from .charts import Chart, Conflict, Ending, Event, Leftover, Letter, Step, Word
from .limits import Limits, Progress
from .queries import (
    Choice,
    Fault,
    Outcome,
    QueueSize,
    Result,
    Verdict,
    capacity,
    check,
    degree,
    reach,
    reachable,
    safety,
    verify,
)
from .systems import Action, Builder, Conversion, ModelWarning, Origin, Process, System, Transition

__all__ = [
    "Action",
    "Actor",
    "Automaton",
    "BufferState",
    "Builder",
    "Chart",
    "Choice",
    "Conflict",
    "Conversion",
    "Ending",
    "Event",
    "Fault",
    "InputError",
    "KsyncError",
    "Leftover",
    "Letter",
    "LimitError",
    "Limits",
    "ModelWarning",
    "Origin",
    "Outcome",
    "Process",
    "Progress",
    "QueueSize",
    "Result",
    "State",
    "Step",
    "System",
    "Transition",
    "Verdict",
    "Word",
    "capacity",
    "check",
    "degree",
    "reach",
    "reachable",
    "safety",
    "spontaneous",
    "verify",
    "version",
]
