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
from .actors import Actor, Down, mishap, spontaneous, when_idle
from .automata import Automaton, BufferState, State
from .charts import Chart, Conflict, Ending, Event, Leftover, Letter, Step, Word
from .limits import Limits, Progress
from .models import Crashes, Model
from .monitors import Call, Linearizable, Monitor, Register, Return
from .networks import Network
from .queries import capacity, check, degree, reach, reachable, safety, verify
from .results import Choice, Fault, NotSafeError, Outcome, QueueSize, Result, Verdict
from .systems import Action, Builder, Conversion, ModelWarning, Origin, Process, System, Transition
from .views import World

__all__ = [
    "Action",
    "Actor",
    "Automaton",
    "BufferState",
    "Builder",
    "Call",
    "Chart",
    "Choice",
    "Conflict",
    "Conversion",
    "Crashes",
    "Down",
    "Ending",
    "Event",
    "Fault",
    "InputError",
    "KsyncError",
    "Leftover",
    "Letter",
    "LimitError",
    "Limits",
    "Linearizable",
    "Model",
    "ModelWarning",
    "Monitor",
    "Network",
    "NotSafeError",
    "Origin",
    "Outcome",
    "Process",
    "Progress",
    "QueueSize",
    "Register",
    "Result",
    "Return",
    "State",
    "Step",
    "System",
    "Transition",
    "Verdict",
    "Word",
    "World",
    "capacity",
    "check",
    "degree",
    "mishap",
    "reach",
    "reachable",
    "safety",
    "spontaneous",
    "verify",
    "version",
    "when_idle",
]
