"""Actors as the library's callbacks. They are called very often, so they call it directly."""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Mapping
from ctypes import CFUNCTYPE, c_char_p, c_int32, c_uint32, c_uint64, c_void_p
from typing import Any, TypeVar

from ._native import Handle, KsyncError, call, direct, sized
from .actors import ANNOUNCES, WATCHES, Actor, Post
from .behaviour import Behaviour, Fields, Mail, Outcome
from .callbacks import CANCELLED, Stopped, encoded, failure_in, file_name
from .cast import Cast
from .classes import Handler
from .networks import DUPLICATING, LOSSY, OWN, UNORDERED
from .places import Place, refusal
from .running import Halt
from .spelling import message_name
from .stage import MESSAGES, Stage
from .values import Frozen, thaw

T = TypeVar("T")

_FINAL, _WAITING, _BUSY, _AWAITS = 1, 2, 4, 16
_FIRST_KEY = b"0\0"  # a number, which the callbacks get as a string, and any padding
_BYTES_PER_STATE = 300
_MANY_OUTCOMES = 1000  # too many to work out again each time that the library asks again

_INEXPRESSIBLE = {
    ANNOUNCES: "announce()",
    WATCHES: "watch()",
    DUPLICATING: "a duplicating network",
    UNORDERED: "an unordered network",
}

_Step = CFUNCTYPE(c_int32, c_void_p, c_char_p, c_uint64, c_void_p)
_Receive = CFUNCTYPE(c_int32, c_void_p, c_char_p, c_uint64, c_char_p, c_char_p, c_void_p)
_Spell = CFUNCTYPE(c_void_p, c_void_p, c_char_p, c_uint64)

_send = direct("moves_send", c_void_p, c_char_p, c_char_p, c_char_p, c_uint64)
_go = direct("moves_go", c_void_p, c_char_p, c_char_p, c_uint64)
_mark = direct("moves_mark", c_void_p, c_uint32)
_error = direct("moves_error", c_void_p, c_char_p)
_source = direct("moves_source", c_void_p, c_char_p, c_uint32)
_poll = direct("moves_poll", c_void_p, c_uint64)


def _inexpressible(feature: str, place: Place) -> Exception:
    return refusal(f"machines cannot express {feature}; give a ksync.Model to verify", place)


class _State:
    """With a `post`, it sends that and goes to `rest`, and `unsent` counts this send and theirs."""

    __slots__ = ("fields", "mode", "cause", "post", "rest", "unsent", "key")

    def __init__(self, fields: Fields, mode: str, cause: str = "") -> None:
        self.fields, self.mode, self.cause = fields, mode, cause
        self.post: tuple[str, str, bool, str, int] | None = None
        self.rest, self.unsent, self.key = self, 0, _FIRST_KEY


class Programs:
    """The actors of a builder. An exception cannot pass through C, so it waits in `failure`."""

    def __init__(self, processes: Mapping[Any, object]) -> None:
        actors = {name: each for name, each in processes.items() if isinstance(each, Actor)}
        self._cast = Cast(actors)
        for kind, handlers in self._cast.handlers.items():
            for handler in handlers.spontaneous:
                if handler.timing != "spontaneous":
                    feature = f"@{handler.timing} on {kind.__name__}.{handler.name}"
                    raise _inexpressible(feature, handler.place)
        self.is_lossy = False  # the network of the sends that name none
        self._senders = {str(name).encode(): (name, name in actors) for name in processes}
        self._hand_made = {str(name) for name in processes if name not in actors}
        self._programs: dict[Any, _Program] = {}
        self.failure: BaseException | None = None
        self.moves = 0  # the handle of the callback that is running

    def add(self, builder: Handle, name: Any) -> None:
        program = self._programs[name] = _Program(self)
        arguments = (str(name), *sized(_FIRST_KEY), *program.callbacks, None)
        call("builder_add_program", builder, *arguments, explained=True)

    def unfold(self, work: Callable[[], T], poll: Callable[[], None]) -> tuple[T, Stage]:
        """`work` makes the call that uses the callbacks."""

        def attempt(behaviours: dict[Any, Behaviour], stage: Stage) -> T:
            self.stage, self.failure, stage.check_limits = stage, None, self._check_limits
            self._names: dict[Frozen, str] = {}
            self._messages: dict[bytes, Frozen] = {}
            for name, program in self._programs.items():
                program.begin(behaviours[name])
            try:
                return work()
            except KsyncError as error:
                raise self.failure or error from None

        return self._cast.perform(attempt, poll)

    def _check_limits(self, memory: int) -> None:
        if _poll(self.moves, memory):
            raise Halt(Stopped())

    def _spelt(self, post: Post) -> str:
        try:
            return message_name(thaw(post[1], {}), self.stage.is_ordered(MESSAGES))
        except RecursionError:
            raise refusal("a message is nested too deeply", post[3:]) from None

    def as_move(self, post: Post) -> tuple[str, str, bool, str, int]:
        """The send with the name of its message, and whether it is lossy."""
        receiver, _, how, file, line = post
        for bit, feature in _INEXPRESSIBLE.items() if how else ():
            if how & bit:
                raise _inexpressible(feature, (file, line))
        is_lossy = bool(how & LOSSY) or self.is_lossy and not how & OWN
        return receiver, self._name_of(post), is_lossy, file, line

    def _name_of(self, post: Post) -> str:
        """Between actors, each message has a name of its own. A hand-made process gets its text."""
        message = post[1]
        if post[0] in self._hand_made:
            is_name = type(message) is str and message and message.isprintable()
            return str(message) if is_name else self._spelt(post)
        if message not in self._names:
            name = self._spelt(post)
            while encoded(name) in self._messages:
                name += "'"
            self._names[message], self._messages[encoded(name)] = name, message
        return self._names[message]

    def mail(self, sender: bytes, message: bytes) -> Mail:
        """What a hand-made process sends is a string."""
        name, is_actor = self._senders[sender]
        return name, self._messages[message] if is_actor else message.decode()


class _Program:
    def __init__(self, programs: Programs) -> None:
        self._programs = programs
        self._spelt = ctypes.create_string_buffer(1)
        self.callbacks = (
            _Step(self._guarded(self._step)),
            _Receive(self._guarded(self._receive)),
            _Spell(self._spell),
        )

    def begin(self, behaviour: Behaviour) -> None:
        self._behaviour, self._handlers = behaviour, behaviour.handlers
        starts = self._handlers.on_start.run is not Actor.on_start
        mode = "starting" if starts or "on_start" in behaviour.start.names else ""
        first = _State(behaviour.start, mode)
        self._by_key = {b"0": first}
        # By an outcome that leads there, or by the state after a send and that send.
        self._states: dict[tuple[Any, ...], _State] = {(first.fields, (), mode, ""): first}
        self._last: tuple[Any, list[Outcome]] = (None, [])

    def _guarded(self, work: Callable[..., None]) -> Callable[..., int]:
        programs = self._programs

        def callback(_: object, key: bytes, size: int, *rest: Any) -> int:
            try:
                programs.moves = rest[-1]
                work(self._by_key[key], *rest)
                return 0
            except BaseException as failure:
                programs.failure = failure_in(failure)
                return CANCELLED

        return callback

    def _add(self, identity: tuple[Any, ...], state: _State, size: int) -> _State:
        """A key is as long as the state's text, since the limit on steps goes by that."""
        number = b"%d" % len(self._by_key)
        state.key = number + bytes(1 + size)
        self._states[identity] = self._by_key[number] = state
        stage = self._programs.stage
        stage.store.memory += _BYTES_PER_STATE + size
        if not len(self._by_key) % 256:
            stage.poll()
        return state

    def _state(self, outcome: Outcome) -> _State:
        fields, posts, mode, cause = outcome
        if mode == "stashed":
            raise _inexpressible("stash()", posts[0][3:])
        identity: tuple[Any, ...] = (fields, (), mode, cause) if posts else outcome
        state = self._states.get(identity) or self._add(
            identity, _State(fields, mode, cause), self._behaviour.size(fields)
        )
        if not posts:
            return state
        for post in [*map(self._programs.as_move, posts)][::-1]:
            identity, rest = (state, *post[:3]), state
            state = self._states.get(identity) or _State(fields, mode)
            if not state.post:
                state.post, state.rest, state.unsent = post, rest, rest.unsent + 1
                self._add(identity, state, self._behaviour.size(fields) + len(post[1]))
        self._states[outcome] = state
        return state

    def _run(self, moves: int, state: _State, handler: Handler, mail: Mail = None) -> None:
        question, outcomes = self._last
        if not question or question != (state, handler, mail):
            outcomes = self._behaviour.outcomes(state.fields, handler, mail)
            if len(outcomes) > _MANY_OUTCOMES:
                self._last = (state, handler, mail), outcomes
        seen = set() if mail else {state}
        is_first = True
        for outcome in outcomes:
            target = self._states.get(outcome) or self._state(outcome)
            if target in seen:
                continue
            if is_first:
                _source(moves, file_name(handler.place[0]), handler.place[1])
            seen.add(target)
            is_first, action = False, None if mail else encoded(f"runs {handler.name}")
            if _go(moves, action, target.key, len(target.key)):
                break

    def _step(self, state: _State, moves: int) -> None:
        if state.post:
            (receiver, message, lossy, file, line), rest = state.post, state.rest.key
            _source(moves, file_name(file), line)
            _send(moves, encoded(receiver), encoded(message), rest, len(rest))
            if lossy:
                action = encoded(f"sends {message} to {receiver}, but it is lost")
                _go(moves, action, rest, len(rest))
        elif state.mode == "starting":
            self._run(moves, state, self._handlers.on_start)
        elif state.mode == "failed":
            _error(moves, encoded(state.cause))
        elif not state.mode:
            self._idle(state, moves)
            return
        # The sends of a retry do not end a wait.
        _mark(moves, _BUSY | _AWAITS if state.post else _BUSY)

    def _idle(self, state: _State, moves: int) -> None:
        for handler in self._handlers.spontaneous:
            self._run(moves, state, handler)
        waits, cause = self._behaviour.waits(state.fields)
        if cause:
            key = self._state((state.fields, (), "failed", cause)).key
            _go(moves, b"runs is_waiting", key, len(key))
        _mark(moves, _WAITING | _AWAITS if waits else _FINAL)

    def _receive(self, state: _State, sender: bytes, message: bytes, moves: int) -> None:
        self._run(moves, state, self._handlers.on_input, self._programs.mail(sender, message))

    def _spell(self, _: object, key: bytes, size: int) -> int:
        state = self._by_key[key]
        items = self._behaviour.describe(state.fields)
        if state.post:
            more = f" and {state.unsent - 1} more" if state.unsent > 1 else ""
            items.append(f"sending {state.post[1]} to {state.post[0]}{more}")
        elif state.mode:
            items.append(state.mode)
        self._spelt = ctypes.create_string_buffer(encoded(", ".join(items) or "idle"))
        return ctypes.addressof(self._spelt)
