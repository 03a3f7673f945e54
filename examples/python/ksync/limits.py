"""Limits, progress and Ctrl-C for the calls that can run long."""

import ctypes
import threading
import time
from collections.abc import Callable
from ctypes import c_double, c_int32, c_uint64, c_void_p
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from ._native import Handle, call, stopped
from .capacities import Semantics

T = TypeVar("T")
_Callback = ctypes.CFUNCTYPE(c_int32, c_void_p, c_uint64, c_uint64, c_uint64)
_POLL_INTERVAL = 0.05
NO_TIME = 1e-9  # in seconds, since 0 is no limit


class Progress(NamedTuple):
    nodes: int
    lower_bound: int
    memory: int


@dataclass(frozen=True)
class Limits:
    """0 is the library's default. `progress` runs on another thread, and returns True to cancel.

    `nodes` and `queue_length` cut a search at the same point on every machine.
    """

    seconds: float = 0
    memory: int = 0
    threads: int = 1
    progress: Callable[[Progress], bool | None] | None = None
    nodes: int = 0
    queue_length: int = 0

    def __post_init__(self) -> None:
        if not 0 <= self.memory < 1 << 64:
            raise ValueError(f"{self.memory} is not a memory size")
        if not 0 <= self.nodes < 1 << 64:
            raise ValueError(f"{self.nodes} is not a number of nodes")
        if not 0 <= self.queue_length < 1 << 32:
            raise ValueError(f"{self.queue_length} is not the length of a queue")


# A number is a time limit in seconds, and None is no limit.
LimitsLike = Limits | float | None


def as_limits(limits: LimitsLike) -> Limits:
    if isinstance(limits, (int, float)) and not isinstance(limits, bool):
        return Limits(seconds=limits)
    if limits is None or isinstance(limits, Limits):
        return limits or Limits()
    hint = f"; did you mean queues={limits!r}?" if isinstance(limits, str) else ""
    raise TypeError(f"limits must be Limits or a number of seconds, not {limits!r}{hint}")


class Options(Handle):
    _kind = "options"

    def __init__(self, limits: Limits, report: Callable[..., bool]) -> None:
        self._create()
        self._callback, self._report = _Callback(report), report
        self._polled = time.monotonic()
        self._deadline = limits.seconds and self._polled + limits.seconds
        call("options_set_time_limit", self, c_double(limits.seconds))
        call("options_set_memory_limit", self, c_uint64(limits.memory))
        call("options_set_threads", self, limits.threads)
        call("options_set_node_limit", self, c_uint64(limits.nodes))
        call("options_set_queue_limit", self, limits.queue_length)
        call("options_set_progress", self, self._callback, None)

    def poll(self) -> None:
        """For work between calls that share the limits. The next gets the time that is left."""
        now = time.monotonic()
        if now - self._polled < _POLL_INTERVAL:
            return
        self._polled = now
        if self._report(None, 0, 1, 0) or 0 < self._deadline <= now:
            raise stopped(in_time=not 0 < self._deadline <= now)
        if self._deadline:
            call("options_set_time_limit", self, c_double(self._deadline - now))


def run(given: LimitsLike, work: Callable[[Options], T], semantics: Semantics = Semantics()) -> T:
    """Runs `work` on a thread of its own, since Python takes no signal while it is in C."""
    limits = as_limits(given)
    results: list[T] = []
    failures: list[BaseException] = []
    done = threading.Event()

    def report(_: object, nodes: int, lower_bound: int, memory: int) -> bool:
        try:
            if limits.progress and limits.progress(Progress(nodes, lower_bound, memory)):
                return True
        except BaseException as failure:
            failures.append(failure)
        return bool(failures)

    def body() -> None:
        try:
            with Options(limits, report) as options:
                semantics.apply(options)
                results.append(work(options))
        except BaseException as failure:
            failures.append(failure)
        finally:
            done.set()

    try:
        threading.Thread(target=body, daemon=True).start()
        done.wait()
    except BaseException as interruption:
        failures.append(interruption)
        done.wait(timeout=5)
    if failures:
        raise failures[0]
    return results[0]
