"""Words and message sequence charts."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from ctypes import byref, c_char_p, c_int32, c_uint32, c_uint64, c_void_p
from typing import Any, NamedTuple

from ._native import (
    NONE,
    Handle,
    Queues,
    as_kind,
    call,
    constant,
    get,
    number,
    queues_code,
    sized,
    text,
)
from .limits import LimitsLike, run

_NAMES = (c_char_p, c_char_p, c_char_p)


class Letter(NamedTuple):
    sender: str
    receiver: str
    message: str
    matched: bool = True


class Event(NamedTuple):
    is_send: bool
    sender: str
    receiver: str
    message: str
    partner: int | None
    offending: bool
    repeatable: bool


class Conflict(NamedTuple):
    """An edge between two sends, with labels such as "SR"."""

    source: int
    target: int
    labels: frozenset[str]


class _Step(NamedTuple):
    process: str
    state: str
    event: Event | None
    file: str | None
    line: int | None
    channel: int | None
    lost: str | None


class StepData(NamedTuple):
    method: str | None
    peer: Any
    message: Any
    fields: dict[str, Any] | None
    announced: list[Any]


class Step(_Step):
    """A move of a witness. `event` is None if it is silent, or a send whose message is `lost`.

    In a model, `kind` is such as "receive" or "crash", and the rest are copies of the real values:
    the `method` that runs, the `message` from or to the `peer`, and the `fields` after the step.
    """

    kind: str = "move"
    method: str | None = None
    peer: Any = None
    message: Any = None
    fields: dict[str, Any] | None = None
    announced: Sequence[Any] = ()


class Ending(NamedTuple):
    """Where a witness leaves a process. `remark` says what it waits for."""

    process: str
    state: str
    remark: str
    at_fault: bool


class Leftover(NamedTuple):
    """A queue that a witness leaves messages in, with the first of them."""

    queue: str
    contents: str
    length: int


class _Factors(Handle):
    _kind = "factors"


class _Graph(Handle):
    _kind = "graph"


class _PGraph(Handle):
    _kind = "pgraph"


def letters_of(word: Handle | c_void_p) -> list[Letter]:
    """Reads a word, which may be a borrowed one."""
    fields = (
        get("exchange_letter", word, i, into=(*_NAMES, c_int32))
        for i in range(number("exchange_length", word))
    )
    return [Letter(p, q, message, bool(matched)) for p, q, message, matched in fields]


class Word(Handle):
    """An exchange, from text such as "p->q!?a q->p!b" or from letters."""

    _kind = "exchange"

    def __init__(self, source: str | Iterable[Letter] = ()) -> None:
        if isinstance(source, str):
            self._own(get("exchange_parse", *sized(source), into=(c_void_p,), explained=True)[0])
            return
        self._create()
        for letter in source:
            self.append(letter)

    def append(self, letter: Letter) -> None:
        call("exchange_append", self, *map(str, letter[:3]), bool(letter[3]))

    def is_prime(self) -> bool:
        return bool(number("is_prime", self))

    def chart(self) -> Chart:
        return Chart.made_by("msc_from_exchange", self)

    def pgraph(self) -> str:
        """The abstract P-graph, as canonical text."""
        return text("pgraph_to_text", _PGraph.made_by("pgraph_of_exchange", self))

    def __len__(self) -> int:
        return number("exchange_length", self)

    def __iter__(self) -> Iterator[Letter]:
        return iter(letters_of(self))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Word) and list(self) == list(other)

    def __str__(self) -> str:
        return text("exchange_to_text", self)

    def __repr__(self) -> str:
        return f"Word({str(self)!r})"

    def _repr_svg_(self) -> str:
        return self.chart().svg()


def as_word(word: Word | str) -> Word:
    return word if isinstance(word, Word) else Word(word)


class Chart(Handle):
    """A message sequence chart: a sequence of events, from a trace such as "p->q!a p->q?a"."""

    _kind = "msc"
    _data: Sequence[Callable[[], StepData]] = ()  # for each step, if it is a model's

    def __init__(self, trace: str | bytes = "", queues: Queues | None = None) -> None:
        arguments = (*sized(trace), queues_code(queues))
        self._own(get("msc_parse_trace_on", *arguments, into=(c_void_p,), explained=True)[0])

    def send(self, sender: str, receiver: str, message: str) -> int:
        """Adds a send, and gives its number."""
        return number("msc_add_send", self, str(sender), str(receiver), str(message))

    def receive(self, send: int) -> int:
        """Adds the receive of a send, whatever the mailbox order, and gives its number."""
        return number("msc_add_receive", self, send)

    def degree(self) -> int | None:
        """The least k for which the chart is k-synchronous, if there is one."""
        return int(get("msc_degree", self, into=(c_int32, c_uint64))[1]) or None

    def factors(self) -> list[Chart]:
        """The prime exchanges in order, if the chart has a degree."""
        with _Factors.made_by("msc_factorize", self) as factors:
            count = number("factors_count", factors)
            return [Chart.made_by("factors_msc", factors, i) for i in range(count)]

    def causal_delivery(self, queues: Queues | None = None) -> tuple[bool, list[int]]:
        """True and an order that the queues allow, or False and a cycle of events."""
        holds, count, events = c_int32(), c_uint32(), (c_uint32 * len(self))()
        outputs = (byref(holds), events, len(self), byref(count))
        call("msc_causal_delivery_on", self, queues_code(queues), *outputs)
        return bool(holds.value), list(events[: count.value])

    def channel(self, event: int) -> int | None:
        """The channel of an event, in a witness on channels."""
        channel = number("msc_event_channel", self, event)
        return None if channel == NONE else channel

    def _story_size(self, part: int) -> range:
        return range(get("msc_story_size", self, into=(c_uint32,) * 3)[part])

    def _step(self, index: int) -> Step:
        into = (c_char_p, c_char_p, c_uint32, c_char_p, c_uint32)
        process, state, event, file, line = get("msc_step", self, index, into=into)
        lost, channel = get("msc_step_loss", self, index, into=(c_char_p, c_uint32))
        if event != NONE:
            step = Step(process, state, self[event], file, line or None, self.channel(event), None)
        else:
            step = Step(process, state, None, file, line or None, channel if lost else None, lost)
        kind = c_int32()
        call("msc_step_data", self, index, byref(kind), *[None] * 5)
        step.kind = constant("step_kind_name", kind.value)
        if self._data:
            vars(step).update(self._data[index]()._asdict())
        return step

    @property
    def steps(self) -> list[Step]:
        """Every move, if this is the witness of a fault or a target."""
        return [self._step(i) for i in self._story_size(0)]

    @property
    def endings(self) -> list[Ending]:
        rows = (get("msc_ending", self, i, into=(*_NAMES, c_int32)) for i in self._story_size(1))
        return [
            Ending(name, state, remark, bool(at_fault)) for name, state, remark, at_fault in rows
        ]

    @property
    def state_lines(self) -> dict[str, int]:
        """The lines of the states that processes end in, where the reader made up their names."""
        lines = {e.process: number("msc_ending_line", self, i) for i, e in enumerate(self.endings)}
        return {process: line for process, line in lines.items() if line}

    @property
    def turning_point(self) -> int | None:
        """The index of the step after which a fault is certain; None if it is from the start."""
        step = number("msc_turning_point", self)
        return None if step == NONE else step

    @property
    def changes(self) -> list[str | None]:
        """For each step of an actor, the fields that it changed."""
        into = (c_char_p, c_char_p)
        return [get("msc_step_effect", self, i, into=into)[1] for i in self._story_size(0)]

    @property
    def blocked(self) -> dict[str, tuple[str, str]]:
        """For each process that ends up waiting for room, its message and the full queue."""
        rows = (
            (ending.process, *get("msc_ending_blocked", self, i, into=(c_char_p, c_char_p)))
            for i, ending in enumerate(self.endings)
        )
        return {process: (message, queue) for process, message, queue in rows if queue}

    @property
    def loop(self) -> range:
        """The indices of the steps that can be repeated for ever."""
        first, count = get("msc_loop", self, into=(c_uint32, c_uint32))
        return range(first, first + count)

    def listing(self) -> str:
        """The execution as the program lists it."""
        return text("msc_report", self, 0)

    @property
    def leftovers(self) -> list[Leftover]:
        into = (c_char_p, c_char_p, c_uint32)
        return [Leftover(*get("msc_leftover", self, i, into=into)) for i in self._story_size(2)]

    def _graph(self, extended: bool, limits: LimitsLike) -> _Graph:
        name = "msc_extended_conflict_graph" if extended else "msc_conflict_graph"
        return run(limits, lambda options: _Graph.made_by(name, self, options))

    def conflicts(self, extended: bool = False, limits: LimitsLike = None) -> list[Conflict]:
        names = ("SS", "SR", "RS", "RR")
        with self._graph(extended, limits) as graph:
            count = number("graph_edge_count", graph)
            edges = [get("graph_edge", graph, i, into=(c_uint32,) * 3) for i in range(count)]
        return [
            Conflict(source, target, frozenset(n for i, n in enumerate(names) if bits >> i & 1))
            for source, target, bits in edges
        ]

    def conflicts_dot(self, extended: bool = False, limits: LimitsLike = None) -> str:
        graph = self._graph(extended, limits)
        return run(limits, lambda options: text("graph_draw", graph, options))

    def word(self) -> Word:
        """A word with this chart. InputError if there is none."""
        return Word.made_by("msc_to_exchange", self)

    def svg(self) -> str:
        return text("msc_to_svg", self)

    def mermaid(self) -> str:
        """A sequence diagram for Mermaid, to paste into an issue or a page of Markdown."""
        return text("msc_to_mermaid", self, None)

    def __len__(self) -> int:
        return number("msc_event_count", self)

    def __getitem__(self, index: int) -> Event:
        index = range(len(self))[index]
        action, p, q, message = get("msc_event", self, index, into=(c_int32, *_NAMES))
        partner, marks = number("msc_partner", self, index), number("msc_marks", self, index)
        matched = None if partner == NONE else partner
        return Event(action == 0, p, q, message, matched, bool(marks & 1), bool(marks & 2))

    def __iter__(self) -> Iterator[Event]:
        return (self[i] for i in range(len(self)))

    def __add__(self, other: Chart) -> Chart:
        return Chart.made_by("msc_concatenate", self, as_kind(Chart, other))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Chart) and bool(number("msc_equal", self, other))

    def __str__(self) -> str:
        return text("msc_to_text", self)

    def __repr__(self) -> str:
        return f"Chart({str(self)!r})"

    def _repr_svg_(self) -> str:
        return self.svg()
