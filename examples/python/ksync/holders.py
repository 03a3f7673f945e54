"""What a handler could change outside the fields. Each can be read, compared and put back."""

from __future__ import annotations

from collections.abc import Hashable
from operator import is_
from types import CellType, ModuleType
from typing import Any

from .contents import attributes_of, fill, members_of


def names_in(owner: Any) -> dict[str, Any]:
    if type(owner) is dict:
        return owner.copy()
    if isinstance(owner, type) or type(owner).__module__ == "_thread":
        return dict(vars(owner))
    return attributes_of(owner)


def held_in(cell: CellType) -> Any:
    try:
        return cell.cell_contents
    except ValueError:
        return None


def _is_same(old: Any, new: Any) -> bool:
    return old is new or type(old) is type(new) and type(old) in (int, str, bytes) and old == new


class Holder:
    """`variables` are those by which a container was found."""

    def __init__(self, target: Any) -> None:
        self.target = target
        self.variables: set[Hashable] = set()

    def read(self) -> Any:
        raise NotImplementedError

    def write(self, contents: Any) -> None:
        raise NotImplementedError

    def changes(self, old: Any) -> set[Hashable]:
        """The variables that no longer have what they had when `old` was read."""
        new = self.read()
        names = old.keys() | new.keys()
        return {name for name in names if not _is_same(old.get(name, self), new.get(name, self))}


class Container(Holder):
    def read(self) -> list[Any]:
        return list(self.target) if isinstance(self.target, bytearray) else members_of(self.target)

    def write(self, contents: list[Any]) -> None:
        if isinstance(self.target, bytearray):
            self.target[:] = contents
        else:
            fill(self.target, contents)

    def changes(self, old: list[Any]) -> set[Hashable]:
        new = self.read()
        if len(new) == len(old) and (all(map(is_, old, new)) or all(map(_is_same, old, new))):
            return set()
        return set() if isinstance(self.target, set) and set(old) == set(new) else self.variables


class Cell(Holder):
    def __init__(self, cell: CellType, name: str) -> None:
        super().__init__(cell)
        self._name = name

    def read(self) -> dict[str, Any]:
        try:
            return {self._name: self.target.cell_contents}
        except ValueError:
            return {}

    def write(self, contents: dict[str, Any]) -> None:
        if contents:
            self.target.cell_contents = contents[self._name]
        else:
            del self.target.cell_contents


class Namespace(Holder):
    """A class, a function or an object; or a module or its globals, as far as they are `used`."""

    def __init__(self, owner: Any, used: set[str]) -> None:
        super().__init__(vars(owner) if isinstance(owner, ModuleType) else owner)
        self._used = used

    def read(self) -> dict[str, Any]:
        target = self.target
        if type(target) is dict:
            return {name: target[name] for name in self._used if name in target}
        return {k: v for k, v in names_in(target).items() if not k.endswith("__")}

    def write(self, contents: dict[str, Any]) -> None:
        target = self.target
        kind: Any = type if isinstance(target, type) else type(target)
        kind = object if kind is not type and kind.__module__ != "_thread" else kind
        for name in self.changes(contents):
            if name in contents:
                put = dict.__setitem__ if type(target) is dict else kind.__setattr__
                put(target, name, contents[str(name)])
            else:
                (dict.__delitem__ if type(target) is dict else kind.__delattr__)(target, name)
