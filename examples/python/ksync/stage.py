"""What the actors of one system share while they run: the values, the guards and the warnings."""

from __future__ import annotations

from collections.abc import Callable, Hashable

from .audit import Audit
from .guards import Guard
from .orders import Reading
from .places import Place
from .running import Halt, current
from .surroundings import Surroundings
from .values import Store

MESSAGES = "messages"  # the home of them all; that of a field is its class and its name

_MOST_KEY_ORDERS = 100  # that are told apart only for the order of some sends


class Restart(Halt):
    """States were told apart in the wrong way, so all that is known of them is void."""

    def __init__(self) -> None:
        super().__init__(self)


class Stage:
    """`send_warnings` hold only where the order of sends to different receivers can be noticed."""

    def __init__(self, surroundings: Surroundings) -> None:
        self.surroundings = surroundings
        self.warnings: dict[str, Place] = {}
        self.send_warnings: dict[str, Place] = {}
        self.doubted: set[Place] = set()  # where the order of a set is known to matter
        self.passing_memory = 0
        self.check_limits: Callable[[int], None] = lambda memory: None
        self.guard = Guard(surroundings, self.warn)
        self.audit = Audit(surroundings, self.warn)
        self.lent = {  # the ids of what a field may share with the surroundings
            id(value)
            for value, _, _, is_field in surroundings.finds
            if not is_field and id(value) not in surroundings.pinned and not callable(value)
            if id(value) in surroundings.holders or -id(value) in surroundings.holders
        }
        self._ordered: set[Hashable] = set()
        self._ordered_for_sends: set[Hashable] = set()
        self._too_varied: set[Hashable] = set()
        self.reset()

    def reset(self) -> None:
        self.store = self.new_store(self.is_ordered)
        current.halt = None
        self.guard.readings.clear()
        self.audit.forget_steps()

    def new_store(self, is_ordered: Callable[[Hashable], bool]) -> Store:
        trusts_frozen = not any(flow.may_thaw_the_frozen for flow in self.surroundings.flows)
        return Store(self.guard, self.surroundings.pinned, is_ordered, trusts_frozen)

    def warn(self, message: str, place: Place) -> None:
        self.warnings.setdefault(message, place)

    def poll(self) -> None:
        self.check_limits(self.store.memory + self.passing_memory)

    def is_ordered(self, home: Hashable) -> bool:
        if home not in self._ordered_for_sends:
            return home in self._ordered
        if len(self.store.key_orders[home]) > _MOST_KEY_ORDERS:
            self._ordered_for_sends.remove(home)
            self._too_varied.add(home)
            raise Restart
        return True

    def order_matters(self, reading: Reading, step: str, only_for_sends: bool) -> None:
        """The order of a dict is kept from now on. That of a set is for the user to settle."""
        home = reading.home
        if home is not None and not (only_for_sends and home in self._too_varied):
            (self._ordered_for_sends if only_for_sends else self._ordered).add(home)
            raise Restart
        if only_for_sends:
            self.send_warnings.setdefault(
                f"{step} sends in the order of a {'set' if home is None else 'dict'}, which can "
                "matter on these queues, and only one order is tried. Use sorted() to settle it",
                reading.place,
            )
        else:
            self.doubted.add(reading.place)
            self.warn(
                f"{step} depends on the order of a set, and only the sorted order is tried. Use "
                "sorted() to settle it, or self.choose() to try every member",
                reading.place,
            )
