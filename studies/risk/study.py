"""Rank units for repair by G = R × P × DΣ."""

from collections.abc import Callable, Mapping
from pathlib import Path

from ...core.errors import RomashkaError
from ...inputs.case.document import Document, Overrides, Source, read_document
from ...inputs.tables.case import is_case
from ...inputs.tables.options import TableOptions
from ...reliability.diagnosis.damage import damage_class
from .case import RiskCase, Unit
from .factors import Factor, Factors
from .ranking import rank
from .result import RankedUnit, RiskResult
from .unit_table import UnitRows, read_units

MAX_PROBLEMS_WARNED = 10


def risk(
    source: Source, *, overrides: Overrides | None = None, table_options: TableOptions | None = None
) -> RiskResult:
    """The repair queue of the units in a TOML file, in a mapping with the same keys, or in a CSV or xlsx table.

    Parameters
    ----------
    source : str, Path or dict
        A case file, the same tables as a mapping, or a CSV or xlsx table. Quantities carry their units.
    overrides : dict, optional
        Values by dotted key, as `--set` gives them. None removes a key.
    table_options : TableOptions, optional
        How to read an ambiguous table.

    Returns
    -------
    RiskResult

    Examples
    --------
    >>> import romashka
    >>> _ = romashka.examples("examples")
    >>> result = romashka.risk("examples/repair-queue.toml")
    >>> result.units[0].rank
    1
    """
    if isinstance(source, Mapping) or is_case(source):
        document, rows = read_document(source, overrides), UnitRows({}, {}, ())
    else:
        rows = read_units(Path(source), table_options)
        document = Document({"units": rows.units}, str(source), Path.cwd()).overridden(overrides or {})
    case = document.parse(RiskCase)
    if not case.units:
        raise RomashkaError(f"{document.name}: there are no units; give each a table, as [units.NAME].")
    factors = Factors(case, document)
    units = [
        RankedUnit(name=name, problem=rows.problems[name])
        if name in rows.problems
        else _assess(name, unit.over(case.defaults), factors)
        for name, unit in case.units.items()
    ]
    unranked = [unit for unit in units if unit.problem]
    problems = [f"'{unit.name}' is not ranked: {unit.problem}" for unit in unranked[:MAX_PROBLEMS_WARNED]]
    if len(unranked) == len(units):
        raise RomashkaError("\n".join([f"{document.name}: no unit can be ranked.", *rows.warnings, *problems]))
    return RiskResult(
        inputs=case.as_table(),
        warnings=tuple(dict.fromkeys([*rows.warnings, *factors.warnings, *problems])),
        units=(*rank([unit for unit in units if not unit.problem]), *unranked),
    )


def _assess(name: str, unit: Unit, factors: Factors) -> RankedUnit:
    problems = [] if unit.severity is not None else ["its severity is missing; give one from 0 to 1."]
    sources = []

    def attempt(symbol: str, find: Callable[[], Factor]) -> float | None:
        try:
            factor = find()
        except RomashkaError as error:
            if not error.bad_input:
                raise
            problems.append(error.message)
            return None
        sources.append(f"{symbol}: {factor.source}")
        return factor.value

    explosion = attempt("Q", lambda: factors.explosion(unit))
    failure = attempt("P", lambda: factors.failure(unit.failure))
    damage = attempt("DΣ", lambda: factors.damage(name, unit))
    hazard = None if explosion is None or unit.severity is None else explosion * unit.severity
    return RankedUnit(
        name=name,
        priority=None if hazard is None or failure is None or damage is None else hazard * failure * damage,
        risk=hazard,
        explosion_probability=explosion,
        severity=unit.severity,
        failure_probability=failure,
        damage_index=damage,
        damage_class=None if damage is None else damage_class(damage),
        sources=tuple(sources),
        problem=" Also, ".join(problems) or None,
    )
