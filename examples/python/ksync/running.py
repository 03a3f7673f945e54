"""What this thread is doing while it runs handlers, for the code that they call."""

from __future__ import annotations

import threading
from typing import Any


class Halt(BaseException):
    """Carries an error out of a handler. It is noted too, in case the handler catches it."""

    def __init__(self, error: BaseException) -> None:
        self.error, current.halt = error, self


class _Current(threading.local):
    observer: Any = None  # of the orders that are read, and usually a whole guard
    halt: Halt | None = None


current = _Current()
