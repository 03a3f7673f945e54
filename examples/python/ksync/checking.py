"""Hands a model to the library, and gives the real values back to its witnesses."""

from __future__ import annotations

import ctypes
from collections.abc import Callable
from ctypes import CFUNCTYPE, c_char_p, c_double, c_int32, c_uint32, c_uint64, c_void_p
from functools import partial
from typing import Any

from ._native import Handle, KsyncError, LimitError, call, get, number, sized
from .actors import TIMINGS, Down
from .behaviour import Behaviour, actor_in
from .callbacks import encoded
from .cast import Cast, MonitorName
from .charts import Chart, StepData
from .classes import durable_fields
from .contents import attributes_of
from .ledger import Ledger
from .limits import NO_TIME, Options
from .models import MODALITIES, Model, check_model
from .networks import bits_of
from .places import NOWHERE, Place, refusal
from .predicates import PredicateCallback, Property
from .worlds import FieldCallback, WorldReader
from .results import Result
from .spelling import message_name
from .stage import MESSAGES, Stage
from .systems import with_max_steps
from .turns import HandlerCallback, Responder
from .values import Frozen, thaw

_STATE, _MESSAGE, _EVENT, _MONITOR = range(4)
_RUNS = "runs "
_METHODS = {"start": "on_start", "receive": "on_message", "duplicate": "on_message"}

_DescribeCallback = CFUNCTYPE(c_void_p, c_void_p, c_int32, c_uint32, c_char_p, c_uint64)


class _Attempt(Handle):
    """The library's model, for one way to tell states apart."""

    _kind = "model"

    def __init__(self, model: Model, behaviours: dict[Any, Behaviour], stage: Stage) -> None:
        self._create()
        self._model, self._stage = model, stage
        self._ledger = Ledger(model.actors, stage)
        self._actors = [behaviours[name] for name in model.actors]
        self._monitors = [behaviours[MonitorName(name)] for name in model.monitors]
        self._callbacks: list[Any] = []
        self._description = ctypes.create_string_buffer(1)
        crashes = model.crashes
        among = crashes.among if crashes and crashes.at_most else ()
        self._fragile = sorted({self._ledger.numbers[str(name)] for name in among})
        self._add_actors()
        self._add_monitors()
        self._add_properties()
        call("model_set_network", self, bits_of(model.network))
        call("model_set_describer", self, self._kept(_DescribeCallback, self._describe), None)
        if crashes:
            call("model_set_crashes", self, crashes.at_most, bool(crashes.restart))

    def _kept(self, kind: Any, function: Callable[..., Any]) -> Any:
        self._callbacks.append(kind(function))
        return self._callbacks[-1]

    def _add(self, role: str, name: Any, responder: Responder, key: bytes, standing: int) -> None:
        handler = self._kept(HandlerCallback, responder.callback())
        arguments = (str(name), *sized(key + b"\0"), standing, handler, None)
        call(f"model_add_{role}", self, *arguments, explained=True)

    def _add_actors(self) -> None:
        crashes, stage = self._model.crashes, self._stage
        for i, (behaviour, actor) in enumerate(zip(self._actors, self._model.actors.values())):
            restarts = crashes and crashes.restart and i in self._fragile
            durable = durable_fields(actor, stage.surroundings, stage.warn) if restarts else []
            responder = Responder(behaviour, self._ledger, durable)
            self._add("actor", behaviour.name, responder, *responder.unasked(behaviour.start))
            for handler in behaviour.handlers.spontaneous:
                timing = TIMINGS.index(handler.timing)
                call("model_add_action", self, i, _RUNS + handler.name, timing, explained=True)
            if i in self._fragile:
                call("model_let_crash", self, i)

    def _add_monitors(self) -> None:
        for name, behaviour in zip(self._model.monitors, self._monitors):
            responder = Responder(behaviour, self._ledger, [])
            key, standing, cause = responder.standing(behaviour.start)
            if cause:
                message = f"is_waiting of the monitor {name!r} fails at the start: {cause}"
                raise refusal(message, behaviour.handlers.place)
            self._add("monitor", name, responder, key, standing)

    def _add_properties(self) -> None:
        reader = WorldReader(self._actors, self._fragile, self._ledger)
        call("model_set_fields", self, self._kept(FieldCallback, reader.number_field), None)
        for code, modality in enumerate(MODALITIES):
            for name, predicate in getattr(self._model, modality).items():
                answer = Property(name, predicate, reader, self._ledger).answer
                arguments = (str(name), code, self._kept(PredicateCallback, answer), None)
                call("model_add_property", self, *arguments, explained=True)

    def _describe(self, _: None, subject: int, owner: int, key: bytes, __: int) -> int | None:
        try:
            if subject in (_MESSAGE, _EVENT):
                value = thaw(self._ledger.values[key], {})
                text = message_name(value, self._stage.is_ordered(MESSAGES))
            else:
                behaviour = (self._actors if subject == _STATE else self._monitors)[owner]
                text = ", ".join(behaviour.describe(self._ledger.states[key])) or "idle"
        except Exception:
            return None  # the user's repr has failed, so it gets a number
        except BaseException as error:
            self._ledger.end_query(error)
            return None
        self._description = ctypes.create_string_buffer(encoded(text))
        return ctypes.addressof(self._description)

    def verify(self, options: Options) -> Result:
        try:
            result = Result.made_by("verify_model", self, options, explained=True)
        except KsyncError as error:
            raise self._ledger.failure or with_max_steps(error)
        finally:
            self._callbacks.clear()
        if self._ledger.failure:
            raise self._ledger.failure
        return result._read(self._explain)

    def _explain(self, chart: Chart) -> None:
        """The chart keeps only the values that it shows."""
        ledger, into = self._ledger, (c_uint32, c_char_p, c_char_p, c_uint64)
        events: dict[int, list[Frozen]] = {}
        for i in range(number("msc_announcement_count", chart)):
            step, _, key, _ = get("msc_announcement", chart, i, into=into)
            events.setdefault(step, []).append(ledger.values[key.encode()])
        chart._data = [
            self._data_of(chart, i, step.process, step.kind, events.get(i, []))
            for i, step in enumerate(chart.steps)
        ]

    def _data_of(
        self, chart: Chart, step: int, process: str, kind: str, events: list[Frozen]
    ) -> Callable[[], StepData]:
        ledger, into = self._ledger, (c_int32, c_char_p, *(c_char_p, c_uint64) * 2)
        _, peer, message, _, state, _ = get("msc_step_data", chart, step, into=into)
        action = get("msc_step_effect", chart, step, into=(c_char_p, c_char_p))[0]
        method = action.removeprefix(_RUNS) if kind == "action" else _METHODS.get(kind)
        name = None if peer is None else ledger.names[ledger.numbers[peer]]
        value = ledger.values[message.encode()] if message else None if peer is None else Down()
        actor_kind = self._actors[ledger.numbers[process]].kind
        actor = partial(actor_in, actor_kind, ledger.states[state.encode()]) if state else None
        return lambda: StepData(
            method,
            name,
            thaw(value, {}),
            attributes_of(actor()) if actor else None,
            [thaw(event, {}) for event in events],
        )


def verify_model(model: Model, options: Options, has_mailboxes: bool, max_steps: int) -> Result:
    check_model(model)
    call("options_set_unfold_limit", options, c_uint64(max_steps))
    predicates = [each for modality in MODALITIES for each in getattr(model, modality).values()]
    finished: list[tuple[Result, Stage]] = []

    def attempt(behaviours: dict[Any, Behaviour], stage: Stage) -> None:
        try:
            options.poll()
        except LimitError:
            call("options_set_time_limit", options, c_double(NO_TIME))
        with _Attempt(model, behaviours, stage) as handle:
            finished.append((handle.verify(options), stage))

    warnings: dict[str, Place] = {}
    try:
        Cast(model.actors, model.monitors, predicates).perform(attempt, options.poll)
    except LimitError:
        if not finished:
            raise
        warnings["steps change something outside the fields, and a limit cut its check"] = NOWHERE
    result, stage = finished[-1]
    warnings |= stage.warnings
    if has_mailboxes or model.crashes and model.crashes.at_most:
        warnings |= stage.send_warnings
    result._warn(warnings)
    return result
