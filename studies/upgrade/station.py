"""The middle of the chain: a station's diagram with other failure rates gives its downtime and its stops."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from ...core.errors import RomashkaError, suggest
from ...inputs.case.document import BASE_VARIANT
from ...inputs.unit_names import HOUR
from ...reliability.systems.lives import constant_rate
from ...reliability.systems.model import Model, Part
from ...reliability.systems.repair import LongRun, system_long_run
from ...reliability.systems.solver import Solver
from ...reliability.systems.standby import ColdStandby
from ...reliability.systems.system import System
from ..systems.result import SystemResult


@dataclass(frozen=True)
class Outage:
    """The long run, per second of wanted time."""

    unavailability: float
    stop_frequency: float
    failure_frequencies: Mapping[str, float]
    """Of each repaired part that runs. Cold spares are left out."""
    quiet_wheel_frequency: float
    """Wheel failures that the station rides through, each of which still vents its unit."""


@dataclass(frozen=True, eq=False)
class Station:
    """A solved diagram, kept so that thousands of other rates cost no new solution."""

    model: Model
    system: System
    rates: Mapping[str, float]
    repair_times: Mapping[str, float]
    spares: frozenset[str]

    @classmethod
    def of(cls, result: SystemResult, variant: str | None) -> "Station":
        answers = {BASE_VARIANT: result, **{one.name: one for one in result.variants}}
        answer = answers.get(variant or BASE_VARIANT)
        if answer is None:
            raise RomashkaError(f"station_variant: there is no variant '{variant}'. {suggest(variant or '', answers)}")
        if answer.repair is None or all(part.repair_time_h is None for part in answer.parts):
            raise RomashkaError("station: it has no availability; give its parts failure rates and a repair_time.")
        model, repaired = answer.structure, [part for part in answer.parts if part.repair_time_h]
        standbys = [model.groups.get(name) for name in model.under(model.top)]
        waiting = [m for group in standbys if group and group.kind == "standby" for m in group.members[group.need :]]
        return cls(
            model,
            Solver(model).system(model.top),
            {part.name: (part.failure_rate_per_h or 0.0) / HOUR for part in repaired},
            {part.name: (part.repair_time_h or 0.0) * HOUR for part in repaired},
            frozenset(inside for member in waiting for inside in model.under(member)),
        )

    def require_parts(self, names: Iterable[str], key: str) -> None:
        for name in names:
            if name not in self.rates:
                raise RomashkaError(
                    f"{key}: the diagram has no part '{name}' with a repair_time. {suggest(name, self.rates)}"
                )

    def outage(self, rates: Mapping[str, float], wheels: Iterable[str]) -> Outage:
        """With `rates` in place of the diagram's. Those of parts that it lacks are passed over."""
        rates = {name: rate for name, rate in rates.items() if name in self.rates}
        for name, cause in self.model.common_causes.items():
            if len({rates.get(member) for member in cause.members}) > 1:
                raise RomashkaError(f"the parts of the common cause '{name}' must share one rate; change all or none.")
        whole = _long_run(self, tuple(rates.items()))
        frequencies = {
            name: rate / (1 + rate * self.repair_times[name])
            for name, rate in {**self.rates, **rates}.items()
            if name not in self.spares
        }
        quiet = 0.0
        for wheel in sorted(set(wheels) - self.spares):
            # The downtime that a part causes, over its repair time, is the stops that it causes.
            sound = _long_run(self, tuple(rates.items()), wheel)
            stopping = (whole.unavailability - sound.unavailability) / self.repair_times[wheel]
            quiet += max(0.0, frequencies[wheel] - max(0.0, stopping))
        return Outage(whole.unavailability, whole.frequency, frequencies, quiet)


@lru_cache(maxsize=256)
def _long_run(station: Station, rates: tuple[tuple[str, float], ...], sound: str | None = None) -> LongRun:
    by_event = dict(rates)
    for name, cause in station.model.common_causes.items():
        if (rate := by_event.get(cause.members[0])) is not None:
            by_event |= {name: cause.beta * rate} | dict.fromkeys(cause.members, (1 - cause.beta) * rate)
    if sound is not None:
        by_event[sound] = 0.0
    long_run = system_long_run(_with_rates(station.system, by_event))
    assert long_run is not None
    return long_run


def _with_rates(system: System, rates: Mapping[str, float]) -> System:
    def changed(event: Part) -> Part:
        if isinstance(event.life, ColdStandby):
            members = tuple(_with_rates(member, rates) for member in event.life.members)
            return replace(event, life=replace(event.life, members=members))
        # A standby's Markov chain needs rates above zero; this one is once in 1e22 years.
        return replace(event, life=constant_rate(max(rates[event.name], 1e-30))) if event.name in rates else event

    return replace(system, events=tuple(map(changed, system.events)))
