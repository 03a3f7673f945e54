"""Checks an actor's class before it runs, and finds its handlers."""

from __future__ import annotations

import ast
import difflib
import inspect
import linecache
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from types import CodeType, FunctionType
from typing import Any

from .actors import MARK, TIMINGS, Actor
from .contents import attributes_of
from .holders import held_in
from .monitors import Monitor
from .places import NOWHERE, Place, is_users, place_of, refusal
from .surroundings import Surroundings

_ACTOR_HOOKS = {"on_start": (), "on_message": ("sender", "message"), "is_waiting": ()}
_MONITOR_HOOKS = {"on_event": ("source", "event"), "is_waiting": ()}
_NOT_RUN = inspect.CO_GENERATOR | inspect.CO_COROUTINE | inspect.CO_ASYNC_GENERATOR
_LIKENESS = 0.8


@dataclass(frozen=True, slots=True, eq=False)
class Handler:
    """`run` takes the actor first. It is `look_up`, or a quicker way to the class's method."""

    name: str
    place: Place
    run: Callable[..., Any]
    look_up: Callable[..., Any]
    timing: str  # empty for a hook


def _function_in(member: Any) -> Any:
    for name in ("fget", "__func__", "func"):
        member = getattr(member, name, member)
    return member


def place_of_member(member: Any) -> Place:
    function = _function_in(member)
    return place_of(inspect.unwrap(function) if isinstance(function, FunctionType) else function)


def _timing_of(name: str, member: Any) -> str:
    """A decorator above `spontaneous` may keep the marked function in its closure."""
    function = _function_in(member)
    held = map(held_in, function.__closure__ or ()) if isinstance(function, FunctionType) else ()
    inner = [each for each in held if getattr(each, "__name__", "") == name]
    marks = [getattr(each, MARK) for each in (member, function, *inner) if hasattr(each, MARK)]
    return "" if not marks else str(marks[0]) if marks[0] in TIMINGS else "spontaneous"


def _hooks_of(kind: type) -> dict[str, tuple[str, ...]]:
    return _MONITOR_HOOKS if issubclass(kind, Monitor) else _ACTOR_HOOKS


def not_run(name: str, place: Place) -> Exception:
    return refusal(f"{name} is async or has a yield, so calling it does not run it", place)


def _check(kind: type, name: str, member: Any, place: Place) -> None:
    title, parameters = f"{kind.__name__}.{name}", _hooks_of(kind).get(name, ())
    function = _function_in(member)
    if isinstance(function, FunctionType) and function.__code__.co_flags & _NOT_RUN:
        raise not_run(title, place)
    if name != "is_waiting" and (isinstance(member, property) or not callable(function)):
        raise refusal(f"{title} must be a method", place)
    if isinstance(member, (FunctionType, staticmethod, classmethod)):
        expected = parameters if isinstance(member, staticmethod) else ("self", *parameters)
        try:
            inspect.signature(function, follow_wrapped=False).bind(*expected)
        except TypeError:
            raise refusal(f"{title} must take ({', '.join(expected)})", place) from None


def _handler(kind: type, name: str, timing: str = "") -> Handler:
    member = inspect.getattr_static(kind, name)
    place = place_of_member(member)
    _check(kind, name, member, place if place != NOWHERE else place_of_class(kind))

    def look_up(actor: Actor, *arguments: Any) -> Any:
        found = getattr(actor, name)
        return found if name == "is_waiting" and not callable(found) else found(*arguments)

    run: Any = member if isinstance(member, FunctionType) else look_up
    return Handler(name, place, run, look_up, timing)


def place_of_class(kind: type) -> Place:
    """That of its first method, which needs no source to find."""
    places = [place_of_member(m) for each in kind.__mro__ for m in vars(each).values()]
    mine = [(file, line) for file, line in places if line and is_users(file)]
    return next((place for place in mine if place[0] != "<string>"), NOWHERE)


class Handlers:
    """`on_input` is on_message, or a monitor's on_event. An override keeps a method's timing."""

    def __init__(self, kind: type) -> None:
        hooks = {name: _handler(kind, name) for name in _hooks_of(kind)}
        *_, self.on_input, self.is_waiting = hooks.values()
        if "on_start" in hooks:
            self.on_start = hooks["on_start"]
        timings = {
            name: timing
            for each in reversed(kind.__mro__)
            for name, member in vars(each).items()
            if (timing := _timing_of(name, member))
        }
        for name, timing in timings.items():
            if issubclass(kind, Monitor) or name in hooks and name != "on_start":
                place = place_of_member(inspect.getattr_static(kind, name))
                raise refusal(f"{kind.__name__}.{name} cannot be {timing}", place)
        self.spontaneous = [
            _handler(kind, name, timings[name])
            for name in sorted(timings)
            if inspect.getattr_static(kind, name) is not None
        ]
        self.names = [*hooks, *timings]
        self.place = place_of_class(kind)


def misspellings(actor: object, used: set[str], is_dynamic: bool) -> Iterator[tuple[str, Place]]:
    """Methods that nothing calls, and whose names are like that of a hook which is missing."""
    kind, hooks = type(actor), _hooks_of(type(actor))
    *_, on_input, _ = hooks
    is_deaf = getattr(kind, on_input) in (Actor.on_message, Monitor.on_event) and not is_dynamic
    for each in kind.__mro__:
        for name, member in vars(each).items():
            place = NOWHERE if name in used or name in hooks else place_of_member(member)
            if place == NOWHERE or not is_users(place[0]):
                continue
            missing = [h for h in hooks if h not in vars(each) and h not in attributes_of(actor)]
            like = difflib.get_close_matches(name.lower(), missing, 1, _LIKENESS)
            if not like and is_deaf and name.startswith(("on_", "receive", "handle")):
                like = [on_input] * (_function_in(member).__code__.co_argcount == 3)
            if like:
                yield f"nothing calls {each.__name__}.{name}; did you mean {like[0]}?", place


def durable_fields(
    actor: Actor, surroundings: Surroundings, warn: Callable[[str, Place], None]
) -> list[str]:
    """An actor may have a field or a method called `durable` that means something else."""
    kind, given = type(actor), getattr(actor, "durable", ())
    names = [given] if isinstance(given, str) else given
    fields = {*attributes_of(actor), *(n for flow in surroundings.flows for n in flow.own_writes)}
    is_list = isinstance(names, (tuple, list, set, frozenset))
    strangers = [n for n in names if not isinstance(n, str) or n not in fields] if is_list else []
    if is_list and not strangers:
        return sorted(names)
    if strangers and "durable" not in fields:
        like = difflib.get_close_matches(str(strangers[0]), fields, 1)
        message = f"{kind.__name__}.durable names {strangers[0]!r}, which is not a field"
        advice = f"; did you mean {like[0]!r}?" if like else ""
        raise refusal(message + advice, place_of_class(kind))
    message = f"{kind.__name__}.durable does not list fields, so none survives a restart"
    warn(message, place_of_class(kind))
    return []


def _source_of(file: str) -> ast.AST | None:
    text = "".join(linecache.getlines(file))
    if not text and file == "<string>" and sys.argv[:1] == ["-c"]:
        text = sys.orig_argv[-len(sys.argv)]
    try:
        return ast.parse(text)
    except SyntaxError:
        return None


def _definitions(tree: ast.AST | None) -> dict[tuple[str, int], ast.AST]:
    return {
        (node.name, min(each.lineno for each in (node, *node.decorator_list))): node
        for node in (ast.walk(tree) if tree else ())
        if isinstance(node, ast.FunctionDef)
    }


def check_assertions(codes: Iterable[CodeType], warn: Callable[[str, Place], None]) -> None:
    """`python -O` leaves no trace of an assertion in the code, so the source is read."""
    files: dict[str, dict[tuple[str, int], ast.AST]] = {}
    for code in codes if sys.flags.optimize else ():
        file, name = code.co_filename, code.co_name
        if file not in files:
            files[file] = _definitions(_source_of(file))
        definition = files[file].get((name, code.co_firstlineno))
        if not definition and not name.startswith(("<", "__")):
            message = f"python -O drops any assertion in {name}, whose source cannot be read"
            warn(message, (file, code.co_firstlineno))
        for node in ast.walk(definition) if definition else ():
            if isinstance(node, ast.Assert) or getattr(node, "id", None) == "__debug__":
                raise refusal(
                    "this assertion is not run, since Python was started with -O or PYTHONOPTIMIZE",
                    (file, getattr(node, "lineno")),
                )
