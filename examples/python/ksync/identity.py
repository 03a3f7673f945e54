"""Tests whether a container still holds the very same objects. Equality would miss 1 becoming True.

Nearly every call of a handler ends with a few of these tests. So they are written out, as
`dataclasses` does with its methods, which is about twice as quick as a loop.
"""

import functools
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import chain
from operator import is_
from typing import Any

Walk = Callable[[Any], Iterable[Any]]
Test = Callable[[Sequence[Any], Any], bool]  # of the old members and the container

_MOST_WRITTEN_OUT = 16

_IN_ORDER = """
def test(old, container):
    if len(container) != {size}:
        return False
    [{old}] = old
    [{targets}] = walk(container)
    return {same}
"""
_BY_KEY = """
def test(old, table):
    [{old}] = old
    try:
        return len(table) == {size} and {same}
    except KeyError:
        return False
"""


def _written_out(source: str, new: list[str], names: dict[str, Any], **parts: object) -> Test:
    """`new` has an expression for each member, and `names` are the globals."""
    old = [f"old{i}" for i in range(len(new))]
    same = " and ".join(map("{} is {}".format, new, old)) or "True"
    exec(compile(source.format(old=", ".join(old), same=same, **parts), __file__, "exec"), names)
    test: Test = names["test"]
    return test


@functools.lru_cache(maxsize=256)
def members_test(walk: Walk, count: int) -> Test:
    """For so many members, in the order of the walk. Of `dict.items`, keys and values count."""
    has_pairs = walk is dict.items
    size = count // 2 if has_pairs else count
    if count > _MOST_WRITTEN_OUT:
        flat: Walk = (lambda table: chain.from_iterable(walk(table))) if has_pairs else walk
        return lambda old, container: len(container) == size and all(map(is_, flat(container), old))
    new = [f"new{i}" for i in range(count)]
    targets = map("({}, {})".format, new[::2], new[1::2]) if has_pairs else new
    return _written_out(_IN_ORDER, new, {"walk": walk}, size=size, targets=", ".join(targets))


@functools.lru_cache(maxsize=256)
def values_test(keys: tuple[Hashable, ...]) -> Test:
    """For a dict that must have just these keys, in any order."""
    names = {f"key{i}": key for i, key in enumerate(keys)}
    return _written_out(_BY_KEY, [f"table[{name}]" for name in names], names, size=len(keys))
