"""Models: actors with their network, their crashes and the properties that they should have."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from ._native import Queues, invalid
from .actors import Actor
from .monitors import Monitor
from .networks import Network, bits_of
from .places import no_such_actor, place_of, refusal

if TYPE_CHECKING:
    from .systems import Conversion, Output

Predicate = Callable[[Any], object]  # of a World
MODALITIES = ("always", "sometimes", "eventually")


class Crashes(NamedTuple):
    """The actors that may crash, how often in all, and whether they come back."""

    among: Iterable[Any]
    at_most: int = 1
    restart: bool = False


@dataclass
class Model:
    """It only describes: nothing runs until a query asks, and the actors are never changed."""

    actors: Mapping[Any, Actor]
    network: Network = Network()
    crashes: Crashes | None = None
    monitors: Mapping[str, Monitor] = field(default_factory=dict)
    always: Mapping[str, Predicate] = field(default_factory=dict)
    sometimes: Mapping[str, Predicate] = field(default_factory=dict)
    eventually: Mapping[str, Predicate] = field(default_factory=dict)

    def __post_init__(self) -> None:
        check_model(self)

    def convert(
        self, to: Output, queues: Queues | None = None, *arguments: Any, **options: Any
    ) -> Conversion:
        """As `System.convert`. What machines cannot express is refused."""
        from .systems import System

        system = System.of_actors(self, options.get("limits"), queues)
        return system.convert(to, queues, *arguments, **options)


def check_kinds(parties: Mapping[Any, object], kind: type, title: str) -> None:
    for name, party in parties.items():
        if not isinstance(party, kind):
            raise TypeError(f"{name!r} must be an instance of {title}, not {party!r}")


def _check_predicate(name: str, predicate: Predicate) -> None:
    if not callable(predicate):
        raise TypeError(f"the property {name!r} must be a function of the world, not {predicate!r}")
    try:
        inspect.signature(predicate, follow_wrapped=False).bind("world")
    except TypeError:
        raise refusal(f"the property {name!r} must take (world)", place_of(predicate)) from None
    except ValueError:
        pass  # it is built in, and has no signature


def _checked_crashes(crashes: Crashes, actors: Mapping[Any, Actor]) -> Crashes:
    if not isinstance(crashes, Crashes):
        raise TypeError(f"crashes must be a ksync.Crashes, not {crashes!r}")
    if not isinstance(crashes.at_most, int) or crashes.at_most < 0:
        raise invalid(f"at_most must be a number of crashes, not {crashes.at_most!r}")
    among = [crashes.among] if isinstance(crashes.among, str) else list(crashes.among)
    names = [*map(str, actors)]
    for name in among:
        if str(name) not in names:
            raise invalid(f"Crashes names {no_such_actor(str(name), names)}")
    return crashes._replace(among=among)


def check_model(model: Model) -> None:
    """A model can be changed after it is made, so each query checks it again."""
    for part in ("actors", "monitors", *MODALITIES):
        if not isinstance(getattr(model, part), Mapping):
            raise TypeError(f"{part} must be a dict by name, not {getattr(model, part)!r}")
    check_kinds(model.actors, Actor, "an Actor")
    check_kinds(model.monitors, Monitor, "a Monitor")
    bits_of(model.network)
    if model.crashes is not None:
        model.crashes = _checked_crashes(model.crashes, model.actors)
    for modality in MODALITIES:
        for name, predicate in getattr(model, modality).items():
            _check_predicate(name, predicate)


def check_machines_express(model: Model, needs_properties: bool) -> None:
    check_model(model)
    crashes = model.crashes
    features = {
        "an unordered network": model.network.unordered,
        "a duplicating network": model.network.duplicating,
        "crashes": crashes and crashes.among and crashes.at_most,
        **{f"the monitor {name!r}": True for name in model.monitors},
        **{
            f"the {modality} property {name!r}": needs_properties
            for modality in MODALITIES
            for name in getattr(model, modality)
        },
    }
    if lacking := [feature for feature, is_used in features.items() if is_used]:
        raise invalid(f"machines cannot express {', '.join(lacking)}; only verify can check that")
