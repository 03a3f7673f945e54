"""libksync for Python, over ctypes.

    >>> import ksync
    >>> system = ksync.System.parse("p: q!a; q?b; end  q: p!b; p?a; end")
    >>> ksync.degree(system).degree
    2

Objects free their handles when they are collected, closed, or leave a `with` block. Long calls take
`Limits` and stop at Ctrl-C. In a notebook, charts and results show as pictures. The library is
found by the system's loader, or at the path in the environment variable KSYNC_LIBRARY.
"""

from ._native import InputError, KsyncError, LimitError, version
from .automata import Automaton, BufferState, State
from .charts import Chart, Conflict, Event, Letter, Word
from .limits import Limits, Progress
from .queries import Fault, Result, Verdict, check, degree, reach, reachable, safety
from .systems import Action, Builder, Process, System, Transition

__all__ = [
    "Action",
    "Automaton",
    "BufferState",
    "Builder",
    "Chart",
    "Conflict",
    "Event",
    "Fault",
    "InputError",
    "KsyncError",
    "Letter",
    "LimitError",
    "Limits",
    "Process",
    "Progress",
    "Result",
    "State",
    "System",
    "Transition",
    "Verdict",
    "Word",
    "check",
    "degree",
    "reach",
    "reachable",
    "safety",
    "version",
]
