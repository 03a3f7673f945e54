"""Loads the library, and turns its conventions into Python's."""

import ctypes
import threading
import weakref
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from ctypes import byref, c_char_p, c_uint32, c_void_p
from enum import IntEnum
from typing import Any, ClassVar, Literal, TypeVar

from ._library import load

NONE = 0xFFFFFFFF

_library = load()


class _Status(IntEnum):
    INVALID_ARGUMENT = 1
    NO_MEMORY = 2
    IO = 3
    TIME_LIMIT = 7
    CANCELLED = 9


class KsyncError(Exception):
    """A call failed. `status` is its ksync_status."""

    def __init__(
        self, message: str, status: int, line: int = 0, column: int = 0, file: str = ""
    ) -> None:
        place = ":".join(str(part) for part in (file, line, column) if part)
        super().__init__(f"{place}: {message}" if place else message)
        self.file = file
        self.message, self.status, self.line, self.column = message, status, line, column

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.message, self.status), {**vars(self), "args": self.args}


class InputError(KsyncError, ValueError):
    """An argument, model, word or trace is malformed, unsupported or too large."""


class LimitError(KsyncError):
    """A limit stopped the making of an automaton or a graph. Queries answer "unknown" instead."""


def invalid(message: str, file: str = "", line: int = 0) -> InputError:
    return InputError(message, _Status.INVALID_ARGUMENT, line, 0, file)


def stopped(in_time: bool) -> LimitError:
    status = _Status.CANCELLED if in_time else _Status.TIME_LIMIT
    return LimitError(constant("status_message", status), status)


def direct(name: str, *parameters: Any) -> Any:
    """A function that returns a status, without any check or conversion, and keeping the GIL."""
    return ctypes.PYFUNCTYPE(ctypes.c_int32, *parameters)((f"ksync_{name}", _library))


def bare(name: str) -> Any:
    """As `direct`, in a third of the time, since it is not told the types of its arguments.

    An int goes as 32 bits, and bytes or None as a pointer. All else must be wrapped beforehand.
    """
    return direct(name)


as_pointer, as_size = c_void_p.from_param, ctypes.c_uint64.from_param


def _convert(argument: object) -> object:
    if isinstance(argument, str):
        if "\0" in argument:
            raise InputError("a name cannot hold NUL", _Status.INVALID_ARGUMENT)
        return argument.encode()
    if isinstance(argument, int):
        if not 0 <= argument <= NONE:
            raise InputError(f"{argument} is out of range", _Status.INVALID_ARGUMENT)
        return c_uint32(argument)
    return argument


def _invoke(name: str, returns: Any, *arguments: object) -> Any:
    function = getattr(_library, f"ksync_{name}")
    function.restype = returns
    with ExitStack() as held:
        return function(
            *[
                held.enter_context(a.in_use()) if isinstance(a, Handle) else _convert(a)
                for a in arguments
            ]
        )


def constant(name: str, *arguments: object) -> str:
    """Calls a function that returns a string."""
    return str(_invoke(name, c_char_p, *arguments).decode())


def version() -> str:
    """The version of the library in use."""
    return constant("version")


def _exception(status: int, error: c_void_p) -> Exception:
    message = constant("error_message", error) if error else constant("status_message", status)
    line, column = (_invoke(f"error_{part}", c_uint32, error) for part in ("line", "column"))
    file = constant("error_file", error)
    _invoke("error_free", None, error)
    if status == _Status.NO_MEMORY:
        return MemoryError(message)
    if status == _Status.IO:
        return OSError(message)
    kind = LimitError if status >= _Status.TIME_LIMIT else InputError
    return kind(message, status, line, column, file)


def call(name: str, *arguments: object, explained: bool = False) -> None:
    """Calls a function that returns a status. An `explained` one takes a last error argument."""
    error = c_void_p()
    status = _invoke(name, ctypes.c_int32, *arguments, *([byref(error)] if explained else []))
    if status:
        raise _exception(status, error)


def get(name: str, *arguments: object, into: tuple[Any, ...], explained: bool = False) -> list[Any]:
    """Calls a function whose out-parameters, of these C types, follow the arguments."""
    outputs = [kind() for kind in into]
    call(name, *arguments, *map(byref, outputs), explained=explained)
    return [out.value.decode() if isinstance(out.value, bytes) else out.value for out in outputs]


def number(name: str, *arguments: object, kind: Any = c_uint32) -> int:
    return int(get(name, *arguments, into=(kind,))[0])


def text(name: str, *arguments: object, explained: bool = False) -> str:
    """Calls a function that gives a string to be freed."""
    (address,) = get(name, *arguments, into=(c_void_p,), explained=explained)
    try:
        return ctypes.string_at(address).decode()
    finally:
        _invoke("string_free", None, c_void_p(address))


def texts(name: str, handle: object) -> list[str]:
    """Reads a list of strings that has a function NAME_count."""
    count = number(f"{name}_count", handle)
    return [get(name, handle, i, into=(c_char_p,))[0] for i in range(count)]


Queues = Literal["mailboxes", "pairs", "channels"]


def code_of(value: str | None, names: tuple[str | None, ...]) -> int:
    if value not in names:
        choices = ", ".join(name for name in names if name)
        raise InputError(f"{value!r} is not one of {choices}", _Status.INVALID_ARGUMENT)
    return names.index(value)


def queues_code(queues: Queues | None) -> int:
    return code_of(queues, (None, "mailboxes", "pairs", "channels"))


def sized(source: str | bytes) -> tuple[bytes, ctypes.c_uint64]:
    data = source.encode() if isinstance(source, str) else source
    return data, ctypes.c_uint64(len(data))


H = TypeVar("H", bound="Handle")


class Handle:
    """Owns one handle of the kind that a subclass names."""

    _kind: ClassVar[str]

    def _own(self, address: int) -> None:
        self._pointer = c_void_p(address)
        self._lock, self._users, self._closed = threading.RLock(), 0, False
        self._free = weakref.finalize(self, _invoke, f"{self._kind}_free", None, self._pointer)
        # At exit a daemon thread may still be using the handle.
        self._free.atexit = False

    def _create(self) -> None:
        self._own(number(f"{self._kind}_new", kind=c_void_p))

    @classmethod
    def adopt(cls: type[H], address: int) -> H:
        handle = cls.__new__(cls)
        handle._own(address)
        return handle

    @classmethod
    def made_by(cls: type[H], name: str, *arguments: object, explained: bool = False) -> H:
        return cls.adopt(get(name, *arguments, into=(c_void_p,), explained=explained)[0])

    @property
    def pointer(self) -> c_void_p:
        """The raw handle, for functions that this module does not wrap."""
        if self._closed:
            raise InputError(f"this {type(self).__name__} is closed", _Status.INVALID_ARGUMENT)
        return self._pointer

    @contextmanager
    def in_use(self) -> Iterator[c_void_p]:
        """Gives the raw handle, and keeps another thread's `close` from freeing it meanwhile."""
        with self._lock:
            pointer = self.pointer
            self._users += 1
        try:
            yield pointer
        finally:
            with self._lock:
                self._users -= 1
                if self._closed:
                    self.close()

    def close(self) -> None:
        """Frees the handle, as soon as no call uses it."""
        with self._lock:
            self._closed = True
            if not self._users:
                self._free()

    def __enter__(self: H) -> H:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __reduce__(self) -> str:
        raise TypeError(f"a {type(self).__name__} cannot be copied or pickled")


def as_kind(kind: type[H], handle: object) -> H:
    """C cannot tell one kind of handle from another, so a wrong one must not get that far."""
    if not isinstance(handle, kind):
        raise TypeError(f"expected a {kind.__name__}, not {type(handle).__name__}")
    return handle
