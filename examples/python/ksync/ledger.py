"""Numbers the states and values of one search, since the library knows them only as bytes."""

from __future__ import annotations

from collections.abc import Iterable
from ctypes import c_uint64, c_void_p
from typing import Any

from ._native import as_size, direct
from .behaviour import Fields
from .callbacks import CANCELLED, Stopped, failure_in
from .running import Halt
from .stage import Stage
from .values import Frozen

_BYTES_PER_KEY = 300
_KEYS_PER_POLL = 64

KEY_SIZES = [as_size(digits + 1) for digits in range(21)]  # by their lengths, for a bare call

_poll = direct("turn_poll", c_void_p, c_uint64)


class Ledger:
    """A key is a number in digits, which a callback gets as a string. C also keeps the NUL."""

    def __init__(self, names: Iterable[Any], stage: Stage) -> None:
        self.names, self.stage = list(names), stage
        self.numbers = {str(name): number for number, name in enumerate(self.names)}
        self.states: dict[bytes, Fields] = {}
        self.values: dict[bytes, Frozen] = {}
        self.keys: dict[Frozen, bytes] = {}  # of the values
        self.turn = 0  # the handle of the handler that is running, if one is
        self.failure: BaseException | None = None
        stage.check_limits = self._check_limits

    def _check_limits(self, memory: int) -> None:
        if self.turn and _poll(self.turn, memory):
            raise Halt(Stopped())

    def _add(self, table: dict[bytes, Any], value: Any) -> bytes:
        key = b"%d" % len(table)
        table[key] = value
        self.stage.store.memory += _BYTES_PER_KEY
        if not len(table) % _KEYS_PER_POLL:
            self.stage.poll()
        return key

    def add_state(self, fields: Fields) -> bytes:
        return self._add(self.states, fields)

    def add_value(self, value: Frozen) -> bytes:
        key = self.keys[value] = self._add(self.values, value)
        return key

    def end_query(self, error: BaseException) -> int:
        """Gives the status for a callback to return."""
        self.failure = self.failure or failure_in(error)
        return CANCELLED
