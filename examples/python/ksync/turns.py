"""An actor or a monitor of a model, as the library's handler. This is called very often."""

from __future__ import annotations

import functools
from collections.abc import Callable
from ctypes import CFUNCTYPE, c_char_p, c_int32, c_uint32, c_uint64, c_void_p
from typing import Any

from ._native import InputError, as_pointer, bare
from .actors import ANNOUNCES, WATCHES, Down, Post
from .behaviour import Behaviour, Fields, Outcome
from .callbacks import encoded, file_name
from .classes import Handler
from .ledger import KEY_SIZES, Ledger
from .places import NOWHERE, Place, is_users, no_such_actor, refusal
from .running import Halt, current
from .stage import MESSAGES

_START, _MESSAGE, _DOWN, _ACTION, _RESTART, _EVENT = range(6)
_WAITS, _STOPS = 1, 2

_BYTES = (c_char_p, c_uint64)
HandlerCallback = CFUNCTYPE(
    c_int32, c_void_p, c_uint32, *_BYTES, c_int32, c_uint32, *_BYTES, c_void_p
)

_send = bare("turn_send")
_announce = bare("turn_announce")
_watch = bare("turn_watch")
_source = bare("turn_source")
_become = bare("turn_become")
_fail = bare("turn_fail")
_refuse = bare("turn_refuse")
_defer = bare("turn_defer")
_stash = bare("turn_stash")

TurnPointer = Any  # from as_pointer


@functools.lru_cache(maxsize=4096)
def _as_source(place: Place) -> tuple[bytes | None, int]:
    return (file_name(place[0]), place[1]) if is_users(place[0]) else (None, 0)


class Responder:
    """The library may ask about a step that no execution takes. So a slip is handed over as an
    outcome, and is raised only if the library comes back with it."""

    def __init__(self, behaviour: Behaviour, ledger: Ledger, durable: list[str]) -> None:
        self._behaviour, self._handlers = behaviour, behaviour.handlers
        self._ledger, self._durable = ledger, durable
        self._down = ledger.stage.store.freeze(Down(), MESSAGES)
        # The key and the standing of each state, and the cause if is_waiting fails there.
        self._known: dict[Fields, tuple[bytes, int, str]] = {}
        self._keys: dict[Fields, bytes] = {}  # of those that are met before on_start
        self._place = NOWHERE

    def standing(self, fields: Fields) -> tuple[bytes, int, str]:
        if fields not in self._known:
            waits, cause = self._behaviour.waits(fields)
            key = self._keys.get(fields) or self._ledger.add_state(fields)
            self._known[fields] = key, _WAITS if waits else 0, cause
        return self._known[fields]

    def unasked(self, fields: Fields) -> tuple[bytes, int]:
        """For a state in which is_waiting need not work, as before on_start or after stop()."""
        try:
            return self.standing(fields)[:2]
        except (Halt, InputError) as error:
            self._slip_in(error)
        if fields not in self._keys:
            self._keys[fields] = self._ledger.add_state(fields)
        return self._keys[fields], 0

    def _slip_in(self, error: BaseException) -> InputError:
        """Raises what is none, and else forgets the step that it has cut short."""
        slip = error.error if isinstance(error, Halt) else error
        if not isinstance(slip, InputError):
            raise error
        stage = self._ledger.stage
        current.halt, stage.passing_memory = None, 0
        stage.guard.readings.clear()
        return slip

    def callback(self) -> Callable[..., int]:
        ledger, outcomes, on_input = self._ledger, self._behaviour.outcomes, self._handlers.on_input
        states, values, names = ledger.states, ledger.values, ledger.names

        def respond(
            _data: None,
            _self: int,
            key: bytes,
            _size: int,
            cause: int,
            source: int,
            message: bytes,
            _message_size: int,
            turn: int,
        ) -> int:
            ledger.turn = turn
            try:
                try:
                    fields = states[key]
                    if cause == _MESSAGE or cause == _EVENT:
                        found = outcomes(fields, on_input, (names[source], values[message]))
                        if found != [fields.unchanged]:
                            self._answer(as_pointer(turn), fields, on_input, found)
                    else:
                        self._respond_otherwise(as_pointer(turn), fields, cause, source)
                except (Halt, InputError) as error:
                    slip = self._slip_in(error)
                    _source(as_pointer(turn), encoded(slip.file) or None, slip.line)
                    _refuse(as_pointer(turn), encoded(slip.message))
                return 0
            except BaseException as error:
                return ledger.end_query(error)
            finally:
                ledger.turn = 0

        return respond

    def _respond_otherwise(
        self, turn: TurnPointer, fields: Fields, cause: int, source: int
    ) -> None:
        behaviour, handlers = self._behaviour, self._handlers
        if cause == _ACTION:
            handler = handlers.spontaneous[source]
            found = behaviour.outcomes(fields, handler)
            if found and found != [fields.unchanged]:
                self._answer(turn, fields, handler, found)
        elif cause == _START:
            found = behaviour.outcomes(fields, handlers.on_start)
            self._answer(turn, fields, handlers.on_start, found)
        elif cause == _DOWN:
            mail = self._ledger.names[source], self._down
            found = behaviour.outcomes(fields, handlers.on_input, mail)
            self._answer(turn, fields, handlers.on_input, found)
        elif self._durable:
            key, standing = self.unasked(behaviour.restarted(fields, self._durable))
            _become(turn, key, KEY_SIZES[len(key)], standing)

    def _go_to(self, turn: TurnPointer, place: Place) -> None:
        self._place = place
        _source(turn, *_as_source(place))

    def _answer(
        self, turn: TurnPointer, old: Fields, handler: Handler, found: list[Outcome]
    ) -> None:
        if not found:
            _defer(turn)
        self._place = NOWHERE
        for fields, posts, mode, cause in dict.fromkeys(found) if len(found) > 1 else found:
            if mode == "stopped":
                key, standing = self.unasked(fields)
                standing |= _STOPS
            elif not mode:
                key, standing, cause = self._known.get(fields) or self.standing(fields)
            elif mode == "stashed":
                _stash(turn)
                continue
            for post in posts:
                self._post(turn, post)
            if handler.place != self._place:
                self._go_to(turn, handler.place)
            if cause:
                _fail(turn, encoded(cause))
            elif fields is not old or mode or len(found) > 1:
                _become(turn, key, KEY_SIZES[len(key)], standing)

    def _post(self, turn: TurnPointer, post: Post) -> None:
        ledger = self._ledger
        receiver, value, how, file, line = post
        key = ledger.keys.get(value) or ledger.add_value(value)
        if how == ANNOUNCES:
            _announce(turn, key, KEY_SIZES[len(key)])
        elif receiver not in ledger.numbers:
            what = f"{self._behaviour.name!r} {'watches' if how == WATCHES else 'sends to'}"
            raise refusal(f"{what} {no_such_actor(receiver, ledger.numbers)}", (file, line))
        elif how == WATCHES:
            _watch(turn, ledger.numbers[receiver])
        else:
            if (file, line) != self._place:
                self._go_to(turn, (file, line))
            _send(turn, ledger.numbers[receiver], key, KEY_SIZES[len(key)], how)
