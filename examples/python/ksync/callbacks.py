"""What the callbacks for machines and those for models have in common."""

import functools

from .places import shown
from .running import Halt

CANCELLED = 9


class Stopped(Exception):
    """A limit is reached. The library knows which, and reports it."""


def failure_in(error: BaseException) -> BaseException | None:
    """What to raise once the library has returned, since an exception cannot pass through C."""
    error = error.error if isinstance(error, Halt) else error
    return None if isinstance(error, Stopped) else error


def encoded(text: str) -> bytes:
    return text.replace("\0", "\\0").encode(errors="backslashreplace")


@functools.lru_cache(maxsize=256)
def file_name(file: str) -> bytes:
    return encoded(shown(file))
