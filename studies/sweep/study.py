"""The sweep."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...inputs.document import Overrides, Source
from ...inputs.errors import RomashkaError
from ..impeller.case import ImpellerCase, Variant
from ..impeller.wheel import filled_inputs
from .influence import rank_influences
from .outcome import Outcome
from .plan import Planner, Task
from .points import Point, Sweep, read_points
from .result import SweepResult
from .rows import FailedRow, SolvedRow, SweepRow
from .runner import Folder, Runner
from .span import value_at

MOST_WARNINGS = 10
MOST_NUMBERS_SHOWN = 6
NO_CLOCK = "mesh.max_time is not used here, so that no result depends on the machine's speed; time_limit stops a point."


def sweep(
    source: Source,
    *,
    overrides: Overrides | None = None,
    folder: Folder | None = None,
    scheduler: Any = None,
    workers: int | None = None,
) -> SweepResult:
    """Solve an impeller case at every point of its [sweep] table.

    Each finished point is saved in `folder`, if one is given, and is not solved again. `scheduler` is the address of
    a Dask scheduler, or a Dask cluster; without it, `workers` local processes do the work, by default one to a core.
    """
    plan, planner = read_points(source, overrides), Planner()
    with Runner(folder, scheduler, workers, plan.settings.time_limit) as runner:
        checked = [_checked(planner, point) for point in plan.points]
        solved = runner.solve([task for task in checked if isinstance(task, Task)], planner.designs, whole=True)
    outcomes = [solved[task.key] if isinstance(task, Task) else task for task in checked]
    first = next((point for point, outcome in zip(plan.points, outcomes, strict=True) if outcome.rows), None)
    if first is None:
        raise RomashkaError(
            f"{plan.points[0].base.name}: no point could be solved. The first, {_in_words(plan.points[0].values)}: "
            f"{outcomes[0].reason}"
        )
    rows = tuple(_rows(plan.points, checked, outcomes))
    return SweepResult(
        inputs=_inputs(plan, first, planner),
        warnings=(*plan.warnings, *clock_warnings(first), *_warnings(outcomes)),
        keys=plan.keys,
        point_count=len(plan.points),
        failed_count=sum(not outcome.rows for outcome in outcomes),
        reused_count=runner.reused,
        solve_count=runner.solves,
        results=rows,
        influences=rank_influences(plan.keys, [row for row in rows if isinstance(row, SolvedRow)]),
        assumptions=tuple(dict.fromkeys(text for outcome in outcomes for text in outcome.assumptions)),
        points=plan.points,
    )


def clock_warnings(point: Point) -> list[str]:
    return [NO_CLOCK] if value_at(point.document.table, "mesh.max_time") is not None else []


def _checked(planner: Planner, point: Point) -> Task | Outcome:
    try:
        return planner.task(point)
    except RomashkaError as error:
        if not error.bad_input:
            raise
        return Outcome(key="", reason=error.message.removeprefix(f"{point.base.name}: "))


def _rows(
    points: Sequence[Point], checked: Sequence[Task | Outcome], outcomes: Sequence[Outcome]
) -> Iterator[SweepRow]:
    for number, (point, task, outcome) in enumerate(zip(points, checked, outcomes, strict=True), start=1):
        own = {"point": number, "values": dict(point.values)}
        yield from (SolvedRow(**dict(row), **own) for row in outcome.rows)
        if not outcome.rows:
            names = [material.name for material in task.materials] if isinstance(task, Task) else _written_names(point)
            yield from (FailedRow(variant=point.variant, material=n, reason=outcome.reason or "", **own) for n in names)


def _written_names(point: Point) -> list[str]:
    names = value_at(point.document.table, "materials") or ""
    return [str(name) for name in names] if isinstance(names, list | tuple) else [str(names)]


def _inputs(plan: Sweep, first: Point, planner: Planner) -> dict[str, Any]:
    """The case at its first solved point, with every default filled in."""
    variant = Variant(first.variant, first.document.parse(ImpellerCase), first.document)
    return filled_inputs([variant], [planner.wheel(variant)]) | {"sweep": dict(plan.table)}


def _warnings(outcomes: Sequence[Outcome]) -> list[str]:
    """Each different one once, with its points: the failures, and then the commonest first."""
    failures: dict[str | None, list[int]] = {}
    cautions: dict[str, list[int]] = {}
    for number, outcome in enumerate(outcomes, start=1):
        if not outcome.rows:
            failures.setdefault(outcome.reason, []).append(number)
        for text in outcome.warnings:
            cautions.setdefault(text, []).append(number)
    solved = sum(bool(outcome.rows) for outcome in outcomes)
    failed = [f"{_numbers(numbers)} failed: {reason}" for reason, numbers in failures.items()]
    others = [
        text if len(numbers) == solved else f"{_numbers(numbers)}: {text}"
        for text, numbers in sorted(cautions.items(), key=lambda item: -len(item[1]))
    ]
    return [
        *_first(failed, "failures; the table gives each reason"),
        *_first(others, "warnings; `run` gives a point's"),
    ]


def _first(texts: list[str], rest: str) -> list[str]:
    more = len(texts) - MOST_WARNINGS
    return [*texts[:MOST_WARNINGS], f"There are {more:,} more {rest}."] if more > 0 else texts


def _numbers(numbers: Sequence[int]) -> str:
    more = f" and {len(numbers) - MOST_NUMBERS_SHOWN:,} more" if len(numbers) > MOST_NUMBERS_SHOWN else ""
    return f"Point{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers[:MOST_NUMBERS_SHOWN]))}{more}"


def _in_words(values: Mapping[str, Any]) -> str:
    return "with " + ", ".join(f"{key} = {value}" for key, value in values.items()) if values else "the case itself"
