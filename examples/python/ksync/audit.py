"""Notices state that handlers keep outside the fields, and judges whether it matters.

If anything has changed, the steps so far are run again, with it as it was and as it has become.

    a step gives another result                   ->  refused
    it is never read, or is a cache of results    ->  fine
    otherwise                                     ->  a warning
"""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import Any

from .holders import Cell, Container, Holder
from .places import NOWHERE, Place, refusal
from .surroundings import Surroundings, name_of

_EARLY_STEPS = 64  # after each of which everything is compared, if it is little
_LITTLE = 1000
_STEPS_KEPT, _STEPS_KEPT_ON_SUSPICION = 2000, 50_000


class Audit:
    def __init__(self, surroundings: Surroundings, warn: Callable[[str, Place], None]) -> None:
        self._surroundings, self._warn = surroundings, warn
        self._first = {holder: holder.read() for holder in surroundings.holders.values()}
        self._is_little = sum(map(len, self._first.values())) <= _LITTLE
        self._suspects = self._find_suspects()
        self._room = _STEPS_KEPT_ON_SUSPICION if self._suspects else _STEPS_KEPT
        self._changed: dict[Holder, tuple[set[Hashable], Any]] = {}  # with the first new contents
        self._steps: list[tuple[Callable[..., Any], tuple[Any, ...], Any]] = []
        self.is_listening = True

    def _find_suspects(self) -> list[Holder]:
        """Those that the code both writes and reads. A change to one may be undone by the next."""
        flows, read = self._surroundings.flows, self._surroundings.reads.variables
        written = {variable for flow in flows for variable in flow.writes} & read
        assigned = written | {name for flow in flows for name in flow.own_writes} & read
        suspects = []
        for holder, contents in self._first.items():
            variables = holder.variables if isinstance(holder, Container) else contents.keys()
            is_shared = isinstance(holder, Cell) or isinstance(holder.target, (type, dict))
            if len(contents) <= _LITTLE and variables & (written if is_shared else assigned):
                suspects.append(holder)
        return suspects[:_LITTLE]

    def note(self, step: Callable[..., Any], arguments: tuple[Any, ...], result: Any) -> None:
        """To be called after each step, while it `is_listening`."""
        if len(self._steps) < self._room:
            self._steps.append((step, arguments, result))
        else:
            self.is_listening = bool(self._suspects)
        is_early = self._is_little and len(self._steps) <= _EARLY_STEPS
        if is_early and not len(self._steps) & len(self._steps) - 1:
            self._compare(list(self._first))
        elif self._suspects:
            self._compare(self._suspects)

    def forget_steps(self) -> None:
        self._steps.clear()
        self.is_listening = True

    def _compare(self, holders: list[Holder]) -> None:
        for holder in holders:
            if holder not in self._changed and (variables := holder.changes(self._first[holder])):
                self._changed[holder] = set(variables), holder.read()

    def _place(self, variable: Hashable) -> Place:
        flows = self._surroundings.flows
        places = [flow.writes[variable] for flow in flows if variable in flow.writes]
        places += [flow.mentions[variable] for flow in flows if variable in flow.mentions]
        places += [
            f.place(0) for f in flows if isinstance(variable, tuple) and f.code is variable[0]
        ]
        return places[0] if places else NOWHERE

    def _may_be_a_cache(self, holder: Holder, variable: Hashable) -> bool:
        """A dict, or a variable that starts as None, which belongs to one function."""
        users = sum(variable in flow.mentions for flow in self._surroundings.flows)
        if users > 1 or len(self._steps) == self._room:
            return False
        if isinstance(holder, Container):
            return isinstance(holder.target, dict)
        is_table = isinstance(holder.read().get(variable), (dict, list, tuple, set, frozenset))
        return is_table and self._first[holder].get(variable) is None

    def _agrees(self, holder: Holder, last: Any) -> bool:
        """Whether a step from the first contents has stored only what is also in the last."""
        new = holder.read()
        if isinstance(holder, Container):
            new, last = (dict(zip(each[::2], each[1::2])) for each in (new, last))
        return all(
            v is None or k in last and (v is last[k] or v == last[k]) for k, v in new.items()
        )

    def conclude(self, poll: Callable[[], None]) -> None:
        self._compare(list(self._first))
        if not self._changed:
            return
        read = self._surroundings.reads.variables
        changes = [
            (holder, variable)
            for holder, (variables, _) in self._changed.items()
            for variable in sorted(variables | holder.changes(self._first[holder]), key=name_of)
        ]
        changes.sort(key=lambda change: change[1] not in read)
        caches = {holder for holder, variable in changes if self._may_be_a_cache(holder, variable)}
        if not self._steps_repeat(caches, poll):
            # Else a second attempt would find it filled, and nothing would change.
            self._write(self._first)
            raise refusal(
                f"a step changes {name_of(changes[0][1])!r}, which is kept outside the fields, and "
                "steps give different results for the same input. Make it a field of one actor",
                self._place(changes[0][1]),
            )
        for holder, variable in changes:
            if variable in read and holder not in caches:
                self._warn(
                    f"steps change and read {name_of(variable)!r}, which is kept outside the "
                    "fields, so its values are not explored",
                    self._place(variable),
                )

    def _write(self, contents: dict[Holder, Any]) -> None:
        for holder in self._changed:
            holder.write(contents[holder])

    def _steps_repeat(self, caches: set[Holder], poll: Callable[[], None]) -> bool:
        """Also takes out of `caches` those that prove to be none."""
        last = {holder: holder.read() for holder in self._changed}
        early = {holder: contents for holder, (_, contents) in self._changed.items()}
        try:
            for contents in (self._first, early, last):
                is_little = sum(len(contents[holder]) for holder in self._changed) <= _LITTLE
                self._write(contents)
                for step, arguments, result in self._steps:
                    poll()
                    if step(*arguments) != result:
                        return False
                    if contents is self._first:
                        caches -= {h for h in caches if not self._agrees(h, last[h])}
                    if is_little or contents is self._first:
                        self._write(contents)
            return True
        finally:
            self._write(last)
