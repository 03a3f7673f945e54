"""The room in queues."""

import math
import re
from collections.abc import Iterable, Mapping
from typing import Any, Literal, NamedTuple, get_args

from ._native import NONE, Handle, Queues, call, code_of, queues_code
from .networks import Network, bits_of

_UNBOUNDED = NONE - 1

# A number, where 0 is a rendezvous; "3+" for that much or more; or "unbounded".
Size = int | str
# One size for all queues, or sizes by queue, where None is all. Later ones override earlier ones.
Capacity = Size | Mapping[str | None, Size]
# Whether all mail may stay unread, or the processes whose mail may.
Unread = bool | Iterable[Any]
Fairness = Literal["choices", "weak"]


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
    allow_unread: Unread = False
    check_protocol: bool = False
    plain: bool = False
    network: Network | None = None
    fairness: Fairness = "choices"

    def apply(self, options: Handle) -> None:
        call("options_set_queues", options, queues_code(self.queues))
        unread = [self.allow_unread] if isinstance(self.allow_unread, str) else self.allow_unread
        if isinstance(unread, Iterable):
            for name in unread:
                call("options_allow_unread_by", options, str(name))
        else:
            call("options_set_allow_unread", options, bool(unread))
        if self.network is not None:
            call("options_set_network", options, bits_of(self.network))
        call("options_set_fairness", options, code_of(self.fairness, get_args(Fairness)))
        call("options_set_check_protocol", options, bool(self.check_protocol))
        call("options_set_plain", options, bool(self.plain))
        if self.capacity is None:
            return
        sizes = self.capacity if isinstance(self.capacity, Mapping) else {None: self.capacity}
        for queue, size in sizes.items():
            rule = str(size) if queue is None else f"{queue}={size}"
            call("options_parse_capacity", options, rule, explained=True)
