"""The paper's automata of exchanges."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from ctypes import Array, c_char_p, c_int32, c_uint32, c_void_p
from typing import NamedTuple

from ._native import Handle, as_kind, call, get, number, text
from .charts import Chart, Letter, Word, as_word, letters_of
from .limits import LimitsLike, run
from .systems import System

Sets = Mapping[str, Iterable[str]]
GlobalState = Mapping[str, str]


class State(NamedTuple):
    initial: bool
    accepting: bool
    label: str
    transitions: list[tuple[Letter, int]]


class BufferState(Handle):
    """For each mailbox, the senders and receivers that come after an unmatched message to it."""

    _kind = "buffer_state"

    def __init__(self, senders: Sets | None = None, receivers: Sets | None = None) -> None:
        self._create()
        for side, sets in enumerate((senders, receivers)):
            for mailbox, processes in (sets or {}).items():
                for process in [processes] if isinstance(processes, str) else processes:
                    call("buffer_state_add", self, side, str(mailbox), str(process))

    @staticmethod
    def of(chart: Chart) -> BufferState:
        return BufferState.made_by("buffer_state_of_msc", as_kind(Chart, chart))

    def after(self, word: Word | str) -> BufferState:
        return BufferState.made_by("buffer_state_after", self, as_word(word))

    def is_good(self) -> bool:
        return bool(number("buffer_state_is_good", self))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, BufferState) and str(self) == str(other)

    def __repr__(self) -> str:
        return text("buffer_state_to_text", self)


class _Enumerator(Handle):
    _kind = "enumerator"


def _numbered(system: System, state: GlobalState) -> Array[c_uint32]:
    names = as_kind(System, system).names
    if set(state) != set(names):
        raise ValueError(f"a global state needs one state for each of {', '.join(names)}")
    numbers = [number("system_find_state", system, p, str(state[n])) for p, n in enumerate(names)]
    return (c_uint32 * len(names))(*numbers)


def _buffers(*states: BufferState | None) -> list[BufferState | None]:
    return [None if state is None else as_kind(BufferState, state) for state in states]


def _make(name: str, limits: LimitsLike, *arguments: object) -> Automaton:
    return run(limits, lambda options: Automaton.made_by(f"automaton_{name}", *arguments, options))


def _optional_word(name: str, handle: Handle) -> Word | None:
    (address,) = get(name, handle, into=(c_void_p,))
    return Word.adopt(address) if address else None


class Automaton(Handle):
    """A set of words. It supports `in`, `|` and `&`, and iterates from the shortest word on."""

    _kind = "automaton"

    @staticmethod
    def control(
        system: System,
        start: GlobalState,
        mid: GlobalState,
        end: GlobalState,
        limits: LimitsLike = None,
    ) -> Automaton:
        states = [_numbered(system, state) for state in (start, mid, end)]
        return _make("control", limits, system, *states, len(start))

    @staticmethod
    def causal(
        alphabet: Word | str,
        before: BufferState | None = None,
        after: BufferState | None = None,
        limits: LimitsLike = None,
    ) -> Automaton:
        """`before` is empty by default, and `after` any good buffer state."""
        return _make("causal", limits, as_word(alphabet), *_buffers(before, after))

    @staticmethod
    def feasible(
        system: System,
        start: GlobalState,
        end: GlobalState,
        before: BufferState | None = None,
        after: BufferState | None = None,
        limits: LimitsLike = None,
    ) -> Automaton:
        states = [_numbered(system, state) for state in (start, end)]
        return _make("feasible", limits, system, *states, len(start), *_buffers(before, after))

    @staticmethod
    def reachable(system: System, limits: LimitsLike = None) -> Automaton:
        return _make("reachable", limits, as_kind(System, system))

    @staticmethod
    def prime(alphabet: Word | str, limits: LimitsLike = None) -> Automaton:
        return _make("prime", limits, as_word(alphabet))

    @staticmethod
    def reachable_prime(system: System, limits: LimitsLike = None) -> Automaton:
        return _make("reachable_prime", limits, as_kind(System, system))

    def union(self, other: Automaton, limits: LimitsLike = None) -> Automaton:
        return _make("union", limits, self, as_kind(Automaton, other))

    def intersection(self, other: Automaton, limits: LimitsLike = None) -> Automaton:
        return _make("intersection", limits, self, as_kind(Automaton, other))

    __or__ = union
    __and__ = intersection

    def trim(self, limits: LimitsLike = None) -> Automaton:
        return _make("trim", limits, self)

    def determinize(self, limits: LimitsLike = None) -> Automaton:
        return _make("determinize", limits, self)

    def minimize(self, limits: LimitsLike = None) -> Automaton:
        return _make("minimize", limits, self)

    def difference_witness(self, other: Automaton, limits: LimitsLike = None) -> Word | None:
        """A shortest word that only one of the two accepts, or None if they are equivalent."""
        as_kind(Automaton, other)

        def compare(options: Handle) -> Word | None:
            _, word = get("automaton_equivalent", self, other, options, into=(c_int32, c_void_p))
            return Word.adopt(word) if word else None

        return run(limits, compare)

    def is_equivalent(self, other: Automaton, limits: LimitsLike = None) -> bool:
        return self.difference_witness(other, limits) is None

    def is_empty(self) -> bool:
        return bool(number("automaton_is_empty", self))

    def is_finite(self) -> bool:
        return bool(number("automaton_is_finite", self))

    def shortest_word(self) -> Word | None:
        return _optional_word("automaton_shortest_word", self)

    def longest_word(self) -> Word | None:
        """None if the language is empty or infinite."""
        return _optional_word("automaton_longest_word", self)

    def states(self) -> list[State]:
        letters = letters_of(c_void_p(number("automaton_alphabet", self, kind=c_void_p)))
        pair = (c_uint32, c_uint32)
        states = []
        for s in range(get("automaton_size", self, into=pair)[0]):
            initial, accepting, count, label = get(
                "automaton_state", self, s, into=(c_int32, c_int32, c_uint32, c_char_p)
            )
            moves = [get("automaton_transition", self, s, t, into=pair) for t in range(count)]
            transitions = [(letters[letter], target) for letter, target in moves]
            states.append(State(bool(initial), bool(accepting), label, transitions))
        return states

    def dot(self) -> str:
        return text("automaton_to_dot", self)

    def __contains__(self, word: Word | str) -> bool:
        return bool(number("automaton_accepts", self, as_word(word)))

    def __iter__(self) -> Iterator[Word]:
        with _Enumerator.made_by("automaton_enumerate", self) as enumerator:
            while (word := _optional_word("enumerator_next", enumerator)) is not None:
                yield word

    def __repr__(self) -> str:
        states, transitions = get("automaton_size", self, into=(c_uint32, c_uint32))
        return f"<Automaton with {states} states and {transitions} transitions>"
