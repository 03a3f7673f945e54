"""The questions that can be asked of a system or a model."""

from __future__ import annotations

import time
from ctypes import c_uint64
from dataclasses import replace
from functools import partial

from ._native import Queues, as_kind, invalid
from .capacities import Capacity, Fairness, Semantics, Unread
from .charts import Word, as_word
from .checking import verify_model
from .limits import NO_TIME, LimitsLike, as_limits, run
from .models import Model
from .networks import Network
from .results import Result
from .systems import System, Target, TargetHandle, builder_of

# The answers of the others do not depend on the properties of a model.
_JUDGES_OF_FAULTS = ("find_capacity", "check_safety", "reach_bad_states")


def _ask(
    name: str, limits: LimitsLike, semantics: Semantics, system: System | Model, *arguments: object
) -> Result:
    if isinstance(system, Model):
        limits, start = as_limits(limits), time.monotonic()
        system = builder_of(system, semantics.queues, name in _JUDGES_OF_FAULTS).build(limits)
        left = max(limits.seconds - (time.monotonic() - start), NO_TIME)
        limits = replace(limits, seconds=limits.seconds and left)
    may_fill = semantics.capacity is not None or name == "find_capacity"
    system = as_kind(System, system)._on(semantics.queues, may_fill)
    return run(
        limits,
        lambda options: Result.made_by(name, system, *arguments, options, explained=True),
        semantics,
    )._read()


def verify(
    system: System | Model,
    limits: LimitsLike = None,
    queues: Queues | None = None,
    capacity: Capacity | None = None,
    allow_unread: Unread = False,
    check_protocol: bool = False,
    *,
    plain: bool = False,
    network: Network | None = None,
    fairness: Fairness = "choices",
    max_steps: int = 0,
) -> Result:
    """Looks for every kind of fault, on the system's own queues by default.

    Queues never fill, unless there is a `capacity` such as 2, "0+" or {"a:b": 4}. The question is
    undecidable, so set a time limit for a system that you do not know. `check_protocol` also asks
    whether the roles of a Scribble protocol follow it. `plain` answers with no reduction, here and
    in the other queries.

    `allow_unread` may list the receivers whose mail can stay. What a `network` may do is added to
    that of a model. Only a model can be judged under "weak" `fairness`. `max_steps` sets how long
    a variable of a model may grow before it is refused; 0 is the library's default.
    """
    semantics = Semantics(queues, capacity, allow_unread, check_protocol, plain, network, fairness)
    if isinstance(system, Model):
        work = partial(
            verify_model, system, has_mailboxes=queues == "mailboxes", max_steps=max_steps
        )
        return run(limits, work, semantics)
    if fairness == "weak":
        raise invalid("weak fairness needs a ksync.Model, and this is a system of machines")
    return _ask("verify", limits, semantics, system)


def capacity(
    system: System | Model,
    limits: LimitsLike = None,
    queues: Queues | None = None,
    allow_unread: Unread = False,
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
    system: System | Model,
    limits: LimitsLike = None,
    queues: Queues | None = None,
    *,
    plain: bool = False,
) -> Result:
    """The least k for which the system is k-synchronizable, on mailboxes by default."""
    return _ask("synchronizability_degree", limits, Semantics(queues, plain=plain), system)


def check(
    system: System | Model,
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
    system: System | Model, word: Word | str, limits: LimitsLike = None, *, plain: bool = False
) -> Result:
    """Whether some sequence of exchanges ends with this one."""
    return _ask("is_reachable", limits, Semantics(plain=plain), system, as_word(word))


def reach(
    system: System | Model,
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
    system: System | Model,
    limits: LimitsLike = None,
    queues: Queues | None = None,
    *,
    plain: bool = False,
) -> Result:
    """Looks for deadlocks, orphan messages and unspecified receptions. `verify` looks for more."""
    return _ask("check_safety", limits, Semantics(queues, plain=plain), system)
