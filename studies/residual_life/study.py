"""The public function of `residual-life`."""

from collections.abc import Iterator, Sequence

from scipy.special import bdtr

from ...core.errors import RomashkaError, located
from ...inputs.case.document import Overrides, Source
from ...inputs.tables.case import read_case_or_table
from ...inputs.tables.options import TableOptions
from ...reliability.residual.fleet_curve import FleetCurve
from ...reliability.residual.increments import MIN_UNITS
from ...reliability.residual.random_rate import RandomRate
from .case import ResidualLifeCase
from .choice import Choice, choose
from .evidence import Evidence, gather_evidence, in_column_unit
from .readings import listed
from .records import CurveFit, FleetLives, MethodScore, RateFit, UnitLife
from .result import ResidualLifeResult
from .units import judge_units

UNLIKELY = 0.01


def residual_life(
    source: Source,
    *,
    limit: float | str | None = None,
    overrides: Overrides | None = None,
    table_options: TableOptions | None = None,
) -> ResidualLifeResult:
    """Each unit's remaining life and the fleet's, from a table of readings over time or a TOML case that names one.

    Parameters
    ----------
    source : str, Path or dict
        A CSV or xlsx table of readings, or a case that names one. The results keep its units.
    limit : str or float, optional
        The reading at which life ends.
    overrides : dict, optional
        Values by dotted key, as `--set` gives them. They serve a table too.
    table_options : TableOptions, optional
        How to read an ambiguous table.

    Returns
    -------
    ResidualLifeResult

    Examples
    --------
    >>> import romashka
    >>> _ = romashka.examples("examples")
    >>> len(romashka.residual_life("examples/data/fleet-efficiency.csv", limit="24%").units)
    8
    """
    settings = {**(overrides or {}), **({} if limit is None else {"limit": limit})}
    document = read_case_or_table(source, "readings", settings, table_options)
    case = document.parse(ResidualLifeCase)
    evidence = gather_evidence(document, case)
    with located("horizon"):
        horizon = None if case.horizon is None else in_column_unit(case.horizon, evidence.time_unit)
        if horizon is not None and horizon <= 0:
            raise RomashkaError("give a time above zero.")
    choice = choose(evidence, case)
    units = tuple(judge_units(evidence, choice, case, horizon))
    fleet_life, curve = choice.model.fleet_life() if choice.model else None, choice.models.get("fleet-curve")
    return ResidualLifeResult(
        inputs=case.as_table(),
        warnings=(*evidence.warnings, *_unit_warnings(units), *_method_warnings(evidence, choice, case)),
        reading=evidence.reading.name,
        reading_unit=evidence.reading.unit,
        time_unit=evidence.time_unit,
        limit=evidence.sign * evidence.fleet.limit,
        direction="rising" if evidence.sign > 0 else "falling",
        horizon=horizon,
        confidence=case.confidence,
        gamma=case.gamma,
        method=choice.method,
        recommended_method=choice.recommended,
        method_weights={str(method): weight for method, weight in choice.weights.items()},
        units=units,
        fleet=FleetLives.of(fleet_life, case.gamma) if fleet_life else None,
        random_rate=RateFit.of(choice.model, evidence.sign) if isinstance(choice.model, RandomRate) else None,
        fleet_curve=CurveFit.of(curve, evidence.sign) if isinstance(curve, FleetCurve) else None,
        back_test=tuple(MethodScore.of(method, score) for method, score in choice.scores.items()),
        sensor_shares=evidence.sensor_shares,
        evidence=evidence,
        choice=choice,
    )


def _unit_warnings(units: Sequence[UnitLife]) -> Iterator[str]:
    names_by_note: dict[str, list[str]] = {}
    for unit in units:
        if unit.status != "forecast":
            names_by_note.setdefault(unit.note, []).append(unit.name)
    for note, names in names_by_note.items():
        yield f"{listed(names)}: {note}"
    if doubted := [unit.name for unit in units if unit.status == "forecast" and unit.note]:
        yield f"{listed(doubted)}: read the note before relying on the forecast."


def _method_warnings(evidence: Evidence, choice: Choice, case: ResidualLifeCase) -> Iterator[str]:
    if choice.method is None:
        return
    if len(evidence.fleet.paths) < MIN_UNITS:
        yield f"With under {MIN_UNITS} units each forecast rests on its own readings, and there is no fleet life."
    if not choice.scores:
        yield f"The records are too short for a back-test, so nothing checks the method '{choice.method}'."
    elif choice.recommended != choice.method:
        yield f"The back-test recommends the method '{choice.recommended}' over '{choice.method}'."
    if score := choice.scores.get(choice.method):
        # One unit's trials hit or miss together, so it is units that count.
        count, coverage = len(set(score.names)), score.covered.mean()
        if coverage < case.confidence - 0.1 and bdtr(round(coverage * count), count, case.confidence) < UNLIKELY:
            yield (
                f"In the back-test the {100 * case.confidence:g} % intervals held only {100 * coverage:.0f} % of the "
                "outcomes, so the true uncertainty is wider than stated."
            )
