"""All the figures of one model, and the warnings that go with them."""

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from ...core.arrays import Floats
from ...core.errors import RomashkaError
from ...reliability.systems.mean_life import mean_life
from ...reliability.systems.minimal_sets import minimal_sets
from ...reliability.systems.model import Group, Model
from ...reliability.systems.repair import part_long_run, system_long_run
from ...reliability.systems.solver import Solver
from ...reliability.systems.standby import ColdStandby
from ...reliability.systems.system import System
from . import measures
from .case import SystemCase
from .measures import HOUR
from .records import Answer, BlockFigures
from .wording import listed

# The blocks or gates nearest the top are solved on their own too, while that is cheap.
MAX_BLOCKS_SOLVED = 100
_BLOCK_EFFORT = 500_000  # in nodes, a name costing as much as 50
_BLOCK_BUDGET = 500_000


def solve(model: Model, case: SystemCase, mission_time: float | None) -> tuple[Answer, list[str]]:
    names = model.under(model.top)
    parts = [model.parts[name] for name in names if name in model.parts]
    timed = [part.name for part in parts if part.life.is_timed]
    if timed and mission_time is None:
        raise RomashkaError(
            f"mission_time is missing, and '{timed[0]}' fails over time. "
            'Add one at the top of the file, such as mission_time = "8760 h".'
        )
    solver = Solver(model, case.node_budget)
    system, mission = solver.system(model.top), np.array([mission_time or 0.0])
    diagram, chances = system.diagram, system.event_chances(mission)
    reliability, probability = (side.item() for side in diagram.chances(chances))
    cuts = minimal_sets(diagram, case.node_budget)
    paths = minimal_sets(diagram.dual(), case.node_budget) if diagram.monotone else None
    importances = measures.importances(system, chances[0], probability)
    life = mean_life(system)
    long_run = system_long_run(system) if any(part.repair_time for part in parts) else None
    planned_use = 1 - case.maintenance.planned_downtime / case.maintenance.period if case.maintenance else None
    part_figures = tuple(measures.part_figures(part, mission) for part in parts)
    solved = {model.top: (reliability, probability)} if model.top in model.groups else {}
    affordable = min(MAX_BLOCKS_SOLVED, _BLOCK_EFFORT // (len(diagram.nodes) + 50 * len(names)))
    solved |= _solve_blocks(solver, [name for name in names[1:] if name in model.groups][:affordable], mission)
    failures = {part.name: part.probability for part in part_figures} | {name: pair[1] for name, pair in solved.items()}
    blocks = [
        BlockFigures(
            name=name, reliability=works, probability=fails, weakest_member=_weakest(model.groups[name], failures)
        )
        for name, (works, fails) in solved.items()
    ]
    answer = Answer(
        top=model.top,
        mission_time_h=mission.item() / HOUR if timed else None,
        reliability=reliability,
        probability=probability,
        mean_life_h=life and life / HOUR,
        repair=long_run
        and measures.repair_figures(long_run, diagram.monotone, mission.item(), reliability, planned_use),
        planned_use=planned_use,
        bounds=measures.bounds(system, mission, case.monte_carlo) if system.is_uncertain else None,
        weakest_links=measures.weakest_links(importances),
        minimal_cut_set_count=cuts.count() if cuts else None,
        minimal_path_set_count=paths.count() if paths else None,
        cut_sets=measures.likeliest_sets(system, cuts, chances[0, :, 1], case.sets_listed),
        path_sets=measures.likeliest_sets(system, paths, chances[0, :, 0], case.sets_listed),
        importances=importances,
        blocks=tuple(blocks),
        parts=part_figures,
        curve=measures.curve(system, mission_time) if timed and mission_time else None,
        structure=model,
    )
    return answer, [*_structure_warnings(answer, system), *_part_warnings(answer, system)]


def _solve_blocks(solver: Solver, names: list[str], mission: Floats) -> dict[str, tuple[float, float]]:
    solved = {}
    for name in names:
        # A block that is costly on its own is left out; the system's answer does not depend on it.
        with suppress(RomashkaError):
            survival, failure = solver.system(name, _BLOCK_BUDGET).chances(mission)
            solved[name] = survival.item(), failure.item()
    return solved


def _weakest(group: Group, failures: dict[str, float]) -> str | None:
    if group.kind not in ("series", "or") or len(group.members) < 2 or not failures.keys() >= set(group.members):
        return None
    first, second, *_ = sorted(group.members, key=failures.__getitem__, reverse=True)
    return None if math.isclose(failures[first], failures[second]) else first


def _structure_warnings(answer: Answer, system: System) -> Iterator[str]:
    if not system.diagram.monotone:
        yield (
            "The tree has negation. Its probability is exact, as the chance that the top event holds at the end of the "
            "mission. A cut set lists only the events that occur, all others being absent; no paths, mean life or "
            "frequency are given."
        )
    elif answer.minimal_path_set_count is None:
        yield "The minimal paths outgrew node_budget and are not given; raise it to get them. The rest is exact."
    if answer.minimal_cut_set_count is None:
        yield "The minimal cuts outgrew node_budget and are not given; raise it to get them. The rest is exact."
    if system.diagram.root < 2:
        outcome = "always" if system.diagram.root else "never"
        yield f"'{answer.top}' {outcome} occurs, whatever the basic events do; check the house events and negations."


def _part_warnings(answer: Answer, system: System) -> Iterator[str]:
    for event in system.events:
        if isinstance(event.life, ColdStandby) and not all(member.is_timed for member in event.life.members):
            yield (
                f"In the cold standby '{event.name}' a member has a plain probability, so waiting gains it nothing and "
                "it counts as in parallel. Give it a failure rate or a law."
            )
    if answer.repair:
        fixed = [event.name for event in system.events if not event.life.is_timed]
        if fixed:
            yield (
                f"The plain probabilities of {listed(fixed)} are taken as shares of the time. "
                "Their own failures are not counted in the frequency of stops."
            )
    elif any(part.repair_time_h for part in answer.parts):
        lacking = listed([event.name for event in system.events if part_long_run(event) is None])
        yield f"No availability is given: it needs a rate or law and a repair_time for every part of {lacking}."
