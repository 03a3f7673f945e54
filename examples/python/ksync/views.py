"""What a predicate sees: a world of stand-ins for the actors, which read one field at a time."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cached_property
from inspect import getattr_static
from types import FunctionType, MemberDescriptorType, MethodDescriptorType, WrapperDescriptorType
from typing import Any, NoReturn, Protocol, cast

from .actors import Actor
from .contents import TURN, View
from .places import no_such_actor

ABSENT: Any = object()

_NOT_COPIED = frozenset(
    "__init__ __new__ __del__ __getattribute__ __setattr__ __delattr__ __init_subclass__".split()
)
_COPIED = ("__hash__", "__dataclass_fields__", "__dataclass_params__", "__module__")


class Source(Protocol):
    """Where the values come from. Actors are numbered."""

    def reader(self, actor: int, name: str) -> Callable[[], Any]:
        """Gives a function that reads one field, or else gives ABSENT."""

    def whole(self, actor: int) -> Any:
        """A real object with all the fields."""

    def mail(self) -> list[tuple[Any, Any, Any]]:
        """The messages that wait."""

    def crashed(self) -> frozenset[Any]:
        """The names of those that are down."""

    def forbid(self, deed: str) -> NoReturn:
        """Refuses the predicate that is running."""


class World(dict[Any, Any]):
    """The actors by name, as a predicate gets them. Nothing in it may be changed."""

    __slots__ = ("_source",)
    _source: Source

    def __init__(self, views: Mapping[Any, Any], source: Source) -> None:
        super().__init__(views)
        object.__setattr__(self, "_source", source)

    @property
    def mail(self) -> list[tuple[Any, Any, Any]]:
        """The sender, the receiver and the message of all that waits or is yet to be sent."""
        return self._source.mail()

    @property
    def crashed(self) -> frozenset[Any]:
        """The names of the actors that have crashed, and have not come back."""
        return self._source.crashed()

    def __missing__(self, name: Any) -> NoReturn:
        raise KeyError(no_such_actor(name, map(str, self)))

    def _change(self, *_: Any, **__: Any) -> NoReturn:
        self._source.forbid("changes the world")

    __setitem__ = __delitem__ = __setattr__ = __ior__ = cast(Any, _change)
    clear = pop = popitem = setdefault = update = cast(Any, _change)


def _special_methods(kind: type) -> dict[str, Any]:
    """Python looks these up in the class, so the stand-in's class needs them too."""
    return {
        name: member
        for each in kind.__mro__[-2::-1]
        for name, member in vars(each).items()
        if name.startswith("__") and name not in _NOT_COPIED
        if isinstance(member, FunctionType) or name in _COPIED
    }


def view_of(kind: type, name: Any, actor: int, source: Source) -> Any:
    """Methods and properties run on the stand-in, so they too read only what they use."""
    readers: dict[str, Callable[[], Any]] = {}

    def of_class(attribute: str) -> Any:
        member = next((vars(c)[attribute] for c in kind.__mro__ if attribute in vars(c)), ABSENT)
        if member is ABSENT or isinstance(member, MemberDescriptorType):
            raise AttributeError(f"{kind.__name__!r} object has no attribute {attribute!r}")
        if member is vars(Actor)["name"]:
            return name
        if isinstance(member, cached_property):
            return member.func(view)
        if isinstance(member, (MethodDescriptorType, WrapperDescriptorType)):
            return getattr(source.whole(actor), attribute)
        return member.__get__(view, kind) if hasattr(type(member), "__get__") else member

    def reader_of(attribute: str) -> Callable[[], Any]:
        member = getattr_static(kind, attribute, None)
        if attribute == "__class__":
            return lambda: kind
        if attribute == "__dict__":
            return lambda: source.whole(actor).__dict__
        if attribute == TURN:
            return lambda: source.forbid(f"makes {name!r} act")
        if hasattr(type(member), "__set__") and not isinstance(member, MemberDescriptorType):
            return lambda: ABSENT
        return source.reader(actor, attribute)

    def get(_: View, attribute: str) -> Any:
        read = readers.get(attribute) or readers.setdefault(attribute, reader_of(attribute))
        value = read()
        return of_class(attribute) if value is ABSENT else value

    def change(_: View, attribute: str, *__: Any) -> NoReturn:
        source.forbid(f"changes the field {attribute!r} of {name!r}")

    members: dict[str, Any] = {
        "__getattribute__": get,
        "__setattr__": change,
        "__delattr__": change,
    }
    view = type(kind.__name__, (View,), {**_special_methods(kind), **members, "__slots__": ()})()
    return view
