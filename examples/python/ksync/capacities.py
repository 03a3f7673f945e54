"""The room in queues."""

import math
import re
from collections.abc import Mapping
from typing import NamedTuple

from ._native import NONE, Handle, Queues, call, queues_code

_UNBOUNDED = NONE - 1

# A number, where 0 is a rendezvous; "3+" for that much or more; or "unbounded".
Size = int | str
# One size for all queues, or sizes by queue, where None is all. Later ones override earlier ones.
Capacity = Size | Mapping[str | None, Size]


def split_size(size: Size) -> tuple[int, bool]:
    """Gives the number and whether there may be more room."""
    if size == "unbounded":
        return _UNBOUNDED, False
    match = re.fullmatch(r"([0-9]+)(\+?)", str(size))
    if not match:
        raise ValueError(f"{size!r} is not a size, such as 0, 3, '3+' or 'unbounded'")
    return int(match[1]), bool(match[2])


def length_of(value: int) -> float | None:
    """A whole number, infinity if there is no bound, or None if it is not known."""
    return None if value == NONE else math.inf if value == _UNBOUNDED else value


class Semantics(NamedTuple):
    """What a call assumes of the queues, what it counts as a fault, and whether it reduces."""

    queues: Queues | None = None
    capacity: Capacity | None = None
    allow_unread: bool = False
    check_protocol: bool = False
    plain: bool = False

    def apply(self, options: Handle) -> None:
        call("options_set_queues", options, queues_code(self.queues))
        call("options_set_allow_unread", options, bool(self.allow_unread))
        call("options_set_check_protocol", options, bool(self.check_protocol))
        call("options_set_plain", options, bool(self.plain))
        if self.capacity is None:
            return
        sizes = self.capacity if isinstance(self.capacity, Mapping) else {None: self.capacity}
        for queue, size in sizes.items():
            rule = str(size) if queue is None else f"{queue}={size}"
            call("options_parse_capacity", options, rule, explained=True)
