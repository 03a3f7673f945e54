"""Knows the functions whose results do not follow from their arguments."""

import random
from functools import partial
from types import BuiltinFunctionType, FunctionType, MethodType
from typing import Any

_CLOCKS = "time monotonic perf_counter process_time thread_time clock_gettime".split()
_BY_MODULE = {
    "time": {*_CLOCKS, *(f"{clock}_ns" for clock in _CLOCKS)},
    "posix": {"urandom", "getrandom", "getpid", "times"},
    "nt": {"urandom", "getpid", "times"},
    "uuid": {"uuid1", "uuid4", "uuid6", "uuid7"},
    "secrets": {"token_bytes", "token_hex", "token_urlsafe", "randbelow"},
    "random": {"SystemRandom"},
    "builtins": {"input"},
}
# Without this many arguments, these ask the clock or the system.
_ARGUMENTS = {
    "time": {"localtime": 1, "gmtime": 1, "ctime": 1, "asctime": 1, "strftime": 2},
    "random": {"Random": 1},
}
_TODAY = {"now", "utcnow", "today"}

NAMES = frozenset(random.__all__).union(
    _TODAY, {"randbits", "rand", "randn"}, *_BY_MODULE.values(), *_ARGUMENTS.values()
)


def is_random(value: Any) -> bool:
    """A generator of random numbers, or a method of one."""
    owner = value.__self__ if isinstance(value, (MethodType, BuiltinFunctionType)) else value
    return isinstance(owner, random.Random) or str(type(owner).__module__).startswith(
        "numpy.random"
    )


def chance_in(value: Any, arguments: int = 0) -> str | None:
    """Names a value if it is a source of chance, when it is called with so many arguments."""
    if isinstance(value, partial):
        return chance_in(value.func, arguments + len(value.args))
    if not isinstance(value, (FunctionType, BuiltinFunctionType, MethodType, type)):
        return "a generator of random numbers" if is_random(value) else None
    module, name = str(value.__module__), getattr(value, "__name__", "")
    owner = None if isinstance(value, type) else getattr(value, "__self__", None)
    if is_random(value):
        return f"random.{name}"
    if name in _TODAY and any(c.__module__ == "datetime" for c in getattr(owner, "__mro__", ())):
        return f"datetime.{name}"
    if name in _BY_MODULE.get(module, ()) or arguments < _ARGUMENTS.get(module, {}).get(name, 0):
        return f"{'os' if module in ('posix', 'nt') else module}.{name}"
    return None
