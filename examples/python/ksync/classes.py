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

from .actors import Actor
from .contents import attributes_of
from .holders import held_in
from .places import NOWHERE, Place, is_users, place_of, refusal

HOOKS = {"on_start": (), "on_message": ("sender", "message"), "is_waiting": ()}
_NOT_RUN = inspect.CO_GENERATOR | inspect.CO_COROUTINE | inspect.CO_ASYNC_GENERATOR
_LIKENESS = 0.8


@dataclass(frozen=True, slots=True, eq=False)
class Handler:
    """`run` takes the actor first. It is `look_up`, or a quicker way to the class's method."""

    name: str
    place: Place
    run: Callable[..., Any]
    look_up: Callable[..., Any]


def _function_in(member: Any) -> Any:
    for name in ("fget", "__func__", "func"):
        member = getattr(member, name, member)
    return member


def _place_of_member(member: Any) -> Place:
    function = _function_in(member)
    return place_of(inspect.unwrap(function) if isinstance(function, FunctionType) else function)


def _is_marked(name: str, member: Any) -> bool:
    """A decorator above `spontaneous` may keep the marked function in its closure."""
    function = _function_in(member)
    if isinstance(function, FunctionType):
        held = map(held_in, function.__closure__ or ())
        if any(hasattr(f, "is_spontaneous") and getattr(f, "__name__", "") == name for f in held):
            return True
    return hasattr(member, "is_spontaneous") or hasattr(function, "is_spontaneous")


def not_run(name: str, place: Place) -> Exception:
    return refusal(f"{name} is async or has a yield, so calling it does not run it", place)


def _check(kind: type, name: str, member: Any, place: Place) -> None:
    title, parameters = f"{kind.__name__}.{name}", HOOKS.get(name, ())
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


def _handler(kind: type, name: str) -> Handler:
    member = inspect.getattr_static(kind, name)
    place = _place_of_member(member)
    _check(kind, name, member, place if place != NOWHERE else place_of_class(kind))

    def look_up(actor: Actor, *arguments: Any) -> Any:
        found = getattr(actor, name)
        return found if name == "is_waiting" and not callable(found) else found(*arguments)

    run: Any = member if isinstance(member, FunctionType) else look_up
    return Handler(name, place, run, look_up)


def place_of_class(kind: type) -> Place:
    """That of its first method, which needs no source to find."""
    places = [_place_of_member(m) for each in kind.__mro__ for m in vars(each).values()]
    mine = [(file, line) for file, line in places if line and is_users(file)]
    return next((place for place in mine if place[0] != "<string>"), NOWHERE)


class Handlers:
    """A method that overrides a spontaneous one is spontaneous too."""

    def __init__(self, kind: type) -> None:
        self.on_start, self.on_message, self.is_waiting = (_handler(kind, name) for name in HOOKS)
        marked = {n for each in kind.__mro__ for n, m in vars(each).items() if _is_marked(n, m)}
        for name in marked & HOOKS.keys():
            place = getattr(self, name).place
            if name != "on_start":
                raise refusal(f"{kind.__name__}.{name} cannot be spontaneous", place)
        self.spontaneous = [
            _handler(kind, name)
            for name in sorted(marked)
            if inspect.getattr_static(kind, name) is not None
        ]
        self.names = [*HOOKS, *marked]


def misspellings(actor: Actor, used: set[str], is_dynamic: bool) -> Iterator[tuple[str, Place]]:
    """Methods that nothing calls, and whose names are like that of a hook which is missing."""
    kind = type(actor)
    for each in kind.__mro__:
        for name, member in vars(each).items():
            place = _place_of_member(member)
            if name in used or name in HOOKS or place == NOWHERE or not is_users(place[0]):
                continue
            missing = [h for h in HOOKS if h not in vars(each) and h not in attributes_of(actor)]
            like = difflib.get_close_matches(name.lower(), missing, 1, _LIKENESS)
            is_deaf = kind.on_message is Actor.on_message and not is_dynamic
            if not like and is_deaf and name.startswith(("on_", "receive", "handle")):
                like = ["on_message"] * (_function_in(member).__code__.co_argcount == 3)
            if like:
                yield f"nothing calls {each.__name__}.{name}; did you mean {like[0]}?", place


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
