"""An actor as the library's callbacks. They are called very often, so they call it directly."""

from __future__ import annotations

import ctypes
import functools
from collections.abc import Callable
from ctypes import CFUNCTYPE, c_char_p, c_int32, c_uint32, c_uint64, c_void_p
from typing import Any

from ._native import Handle, call, direct, sized
from .actors import Actor
from .behaviour import Behaviour, Mail, Messages, State, place_of, shown

_FINAL, _WAITING, _BUSY = 1, 2, 4
_CANCELLED = 9

_Step = CFUNCTYPE(c_int32, c_void_p, c_void_p, c_uint64, c_void_p)
_Receive = CFUNCTYPE(c_int32, c_void_p, c_void_p, c_uint64, c_char_p, c_char_p, c_void_p)
_Spell = CFUNCTYPE(c_void_p, c_void_p, c_void_p, c_uint64)

_send = direct("moves_send", c_void_p, c_char_p, c_char_p, c_char_p, c_uint64)
_go = direct("moves_go", c_void_p, c_char_p, c_char_p, c_uint64)
_mark = direct("moves_mark", c_void_p, c_uint32)
_error = direct("moves_error", c_void_p, c_char_p)
_source = direct("moves_source", c_void_p, c_char_p, c_uint32)


def _encoded(text: str) -> bytes:
    return text.replace("\0", "\\0").encode(errors="backslashreplace")


@functools.lru_cache(maxsize=256)
def _file_name(file: str) -> bytes:
    return _encoded(shown(file))


@functools.lru_cache(maxsize=256)
def _about(handler: Callable[..., Any]) -> tuple[bytes, int, bytes]:
    """Its file, its line, and the action of running it."""
    file, line = place_of(handler)
    return _file_name(file), line, _encoded(f"runs {handler.__name__}")


class Program:
    """An exception of the module's own cannot pass through C, so it waits in `failure`."""

    def __init__(self, builder: Handle, name: str, actor: Actor, messages: Messages) -> None:
        self.behaviour = behaviour = Behaviour(name, actor, messages)
        self.failure: BaseException | None = None
        self._states: dict[bytes, State] = {}
        self._spelt = ctypes.create_string_buffer(1)
        first = behaviour.start
        if behaviour.kind.on_start is Actor.on_start:
            first = first._replace(mode="")
        self._callbacks = (
            _Step(self._guarded(self._step)),
            _Receive(self._guarded(self._receive)),
            _Spell(self._spell),
        )
        key = sized(self._key(first)[0])
        call("builder_add_program", builder, name, *key, *self._callbacks, None, explained=True)

    def _guarded(self, work: Callable[..., None]) -> Callable[..., int]:
        def callback(_: object, key: int, size: int, *rest: Any) -> int:
            try:
                work(self._states[ctypes.string_at(key, size)], *rest)
                return 0
            except BaseException as failure:
                self.failure = failure
                return _CANCELLED

        return callback

    def _key(self, state: State) -> tuple[bytes, int]:
        key = state.fields.key
        if state.posts or state.mode:
            posts = "".join([f"\1{p.receiver}\2{p.message}\2{p.lossy:d}" for p in state.posts])
            key += f"\1{state.mode}{state.cause}{posts}".encode(errors="backslashreplace")
        self._states.setdefault(key, state)
        return key, len(key)

    def _run(
        self, moves: int, state: State, handler: Callable[..., Any], mail: Mail = None
    ) -> None:
        file, line, action = _about(handler)
        seen: set[tuple[bytes, int]] = set()
        for outcome in self.behaviour.outcomes(state, handler, mail):
            key = self._key(outcome)
            if key in seen or (outcome == state and not mail):
                continue
            if not seen:
                _source(moves, file, line)
            seen.add(key)
            if _go(moves, None if mail else action, *key):
                break

    def _step(self, state: State, moves: int) -> None:
        if state.posts:
            post, rest = state.posts[0], self._key(State(state.fields, state.posts[1:], state.mode))
            _source(moves, _file_name(post.file), post.line)
            _send(moves, _encoded(post.receiver), _encoded(post.message), *rest)
            if post.lossy:
                _go(
                    moves,
                    _encoded(f"sends {post.message} to {post.receiver}, but it is lost"),
                    *rest,
                )
        elif state.mode == "starting":
            self._run(moves, state, self.behaviour.kind.on_start)
        elif state.mode == "failed":
            _error(moves, _encoded(state.cause))
        elif not state.mode:
            self._idle(state, moves)
            return
        _mark(moves, _BUSY)

    def _idle(self, state: State, moves: int) -> None:
        for method in self.behaviour.spontaneous:
            self._run(moves, state, method)
        waits = self.behaviour.waits(state)
        if isinstance(waits, State):
            _go(moves, b"runs is_waiting", *self._key(waits))
        _mark(moves, _WAITING if waits else _FINAL)

    def _receive(self, state: State, sender: bytes, message: bytes, moves: int) -> None:
        self._run(moves, state, self.behaviour.kind.on_message, (sender.decode(), message.decode()))

    def _spell(self, _: object, key: int, size: int) -> int:
        name = self.behaviour.describe(self._states[ctypes.string_at(key, size)])
        self._spelt = ctypes.create_string_buffer(_encoded(name))
        return ctypes.addressof(self._spelt)
