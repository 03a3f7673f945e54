"""A property of a model, as the library's predicate, under the same guards as a handler."""

from __future__ import annotations

import sys
from ctypes import CFUNCTYPE, POINTER, c_int32, c_void_p
from types import CoroutineType, FrameType
from typing import Any

from ._native import InputError, as_pointer
from .behaviour import NOT_RUN
from .callbacks import Stopped
from .classes import place_of_member
from .ledger import Ledger
from .models import Predicate
from .orders import THOROUGH_WORK
from .places import Place, is_users, place_of_error, refusal
from .worlds import WorldReader, Record, Unreadable
from .running import Halt, current

PredicateCallback = CFUNCTYPE(c_int32, c_void_p, c_void_p, POINTER(c_int32))


class Property:
    def __init__(
        self, name: str, predicate: Predicate, reader: WorldReader, ledger: Ledger
    ) -> None:
        self._title, self._place = f"the property {name!r}", place_of_member(predicate)
        self._predicate, self._reader = predicate, reader
        self._ledger, self._stage = ledger, ledger.stage

    def answer(self, _: None, world: int, holds: Any) -> int:
        reader, stage = self._reader, self._stage
        reader.handle, reader.record = as_pointer(world), {}
        try:
            holds[0] = answer = self._run()
            if reader.copies and (what := reader.changed()):
                message = f"{self._title} changes {what}, but may only read"
                raise refusal(message, self._place_of_change())
            if stage.guard.readings:
                self._try_other_orders(answer)
            if stage.audit.is_listening:
                stage.audit.note(self._run_again, (reader.record,), answer)
            return 0
        except Unreadable:
            return self._ledger.end_query(Stopped())
        except BaseException as error:
            return self._ledger.end_query(error)
        finally:
            reader.handle, reader.record = None, {}

    def _run(self) -> bool:
        reader = self._reader
        reader.title = self._title
        if reader.copies:
            reader.forget_copies()
        try:
            answer = self._predicate(reader.world)
            holds = bool(answer)
        except Exception as error:
            what = str(error.args[0] if isinstance(error, KeyError) and error.args else error)
            message = f"{self._title} raises {type(error).__name__}: {what}".rstrip(": ")
            place = place_of_error(error, self._place)
            raise current.halt or refusal(message, place) from error
        if current.halt:
            raise current.halt
        if answer is not holds and isinstance(answer, NOT_RUN):
            if isinstance(answer, CoroutineType):
                answer.close()
            message = f"{self._title} gives a {type(answer).__name__}, which is always true"
            raise refusal(message, self._place)
        return holds

    def _run_again(self, record: Record) -> bool | None:
        """None if it fails this time, or needs more than can be read."""
        self._reader.record = record
        try:
            return self._run()
        except (InputError, Unreadable):
            return None

    def _try_other_orders(self, usual: bool) -> None:
        """The same values must lead to the same reads, so the first calls get no more orders."""
        guard, record = self._stage.guard, self._reader.record
        try:
            for guard.orders, blamed in guard.variations(dict(guard.readings), THOROUGH_WORK):
                if self._run_again(record) is not usual:
                    for reading in blamed:
                        self._stage.order_matters(reading, self._title, False)
                    return
        finally:
            guard.orders = {}
            guard.readings.clear()

    def _place_of_change(self) -> Place:
        """Runs it once more, and looks for the change after each line."""
        places, is_found = [self._place], False

        def trace(frame: FrameType, *_: object) -> Any:
            nonlocal is_found
            if not is_users(frame.f_code.co_filename):
                return None
            is_found = is_found or bool(self._reader.changed())
            if not is_found:
                places.append((frame.f_code.co_filename, frame.f_lineno))
            return trace

        outer = sys.gettrace()
        sys.settrace(trace)
        try:
            self._run()
        except Halt:
            pass
        finally:
            sys.settrace(outer)
        return places[-1]
