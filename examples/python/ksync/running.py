"""What this thread is doing while it runs handlers, for the code that they call."""

from __future__ import annotations

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

_OBJECTS_PER_COLLECTION = 100_000


class Halt(BaseException):
    """Carries an error out of a handler. It is noted too, in case the handler catches it."""

    def __init__(self, error: BaseException) -> None:
        self.error, current.halt = error, self


class _Current(threading.local):
    observer: Any = None  # of the orders that are read, and usually a whole guard
    halt: Halt | None = None


current = _Current()


@contextmanager
def collecting_seldom() -> Iterator[None]:
    """States pile up and are no garbage, yet looking for some would take a quarter of the time."""
    usual = gc.get_threshold()
    is_raised = 0 < usual[0] < _OBJECTS_PER_COLLECTION
    if is_raised:
        gc.set_threshold(_OBJECTS_PER_COLLECTION, *usual[1:])
    try:
        yield
    finally:
        if is_raised:
            gc.set_threshold(*usual)
