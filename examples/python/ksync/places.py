"""Tells the user's code from the library's and Python's, and names places in it."""

import difflib
import functools
import os
import sys
import traceback
from collections.abc import Iterable
from types import FrameType
from typing import Any

from ._native import InputError, invalid

Place = tuple[str, int]
NOWHERE: Place = ("", 0)

_OWN_FOLDER = os.path.dirname(__file__) + os.sep
_PYTHONS_FOLDER = os.path.dirname(traceback.__file__) + os.sep


def is_installed(file: str) -> bool:
    return "site-packages" in file or "dist-packages" in file


@functools.lru_cache(maxsize=1024)
def is_users(file: str) -> bool:
    if file.startswith((_OWN_FOLDER, "<frozen ")):
        return False
    return not file.startswith(_PYTHONS_FOLDER) or is_installed(file)


def file_of_module(name: str) -> str:
    return getattr(sys.modules.get(name), "__file__", None) or ""


def is_users_module(name: str) -> bool:
    file = file_of_module(name)
    return is_users(file) if file else name.partition(".")[0] not in sys.stdlib_module_names


def is_users_class(kind: type) -> bool:
    """One that `type()` or `exec` made may claim any module, but its methods have a file."""
    return is_users_module(str(kind.__module__)) or any(
        file != "<string>" and is_users(file)
        for file, line in map(place_of, vars(kind).values())
        if line
    )


def place_of(function: Any) -> Place:
    code = getattr(function, "__code__", None)
    return (code.co_filename, code.co_firstlineno) if code else NOWHERE


def _is_users_frame(frame: FrameType) -> bool:
    code = frame.f_code
    is_generated = code.co_filename == "<string>" and code.co_name.startswith("__")
    return is_users(code.co_filename) and not is_generated


def here() -> Place:
    """The user's line that is running."""
    frame = sys._getframe(1)
    while frame.f_back and not _is_users_frame(frame):
        frame = frame.f_back
    return frame.f_code.co_filename, frame.f_lineno


def place_of_error(error: BaseException, otherwise: Place) -> Place:
    frames = traceback.walk_tb(error.__traceback__)
    places = [(frame.f_code.co_filename, line) for frame, line in frames if _is_users_frame(frame)]
    return places[-1] if places else otherwise


def shown(file: str) -> str:
    """Relative, if it is below the current folder."""
    return file.removeprefix(os.getcwd() + os.sep)


def no_such_actor(name: Any, names: Iterable[str]) -> str:
    like = difflib.get_close_matches(str(name), list(names), 1)
    return f"{name!r}, which is not an actor" + (f"; did you mean {like[0]!r}?" if like else "")


def refusal(message: str, place: Place) -> InputError:
    file, line = place if is_users(place[0]) else NOWHERE
    return invalid(message, shown(file), line)
