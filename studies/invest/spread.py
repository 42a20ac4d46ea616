"""How far a net present value moves with its uncertain inputs: one at a time, then all at once."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, TypeVar

import numpy as np
from pydantic import BaseModel, BeforeValidator, Field

from ...core.arrays import Floats
from ...core.errors import RomashkaError, located, suggest
from ...economics.finance import Finance
from ...inputs.case.document import Document, split_key
from ...inputs.case.section import folded
from ...inputs.case.uncertain import MonteCarlo, Uncertain
from ...post.result import Record

MAX_UNCERTAIN_INPUTS = 50
MAX_KEY_DEPTH = 8


def _flattened(table: Any, depth: int = 0) -> Any:
    """TOML reads an unquoted a.b as nested tables; both spellings name the same input."""
    if not isinstance(table, Mapping):
        return table
    flat = {}
    for key, value in table.items():
        if isinstance(value, Mapping) and depth < MAX_KEY_DEPTH and any(isinstance(v, Mapping) for v in value.values()):
            flat |= {f"{key}.{inner}": ends for inner, ends in _flattened(value, depth + 1).items()}
        else:
            flat[key] = value
    return flat


class UncertainCase(Finance):
    """A case whose numbers may be given ranges."""

    uncertain: Annotated[
        dict[str, Uncertain[float | str]],
        Field(max_length=MAX_UNCERTAIN_INPUTS),
        BeforeValidator(_flattened, json_schema_input_type=dict[str, Uncertain[float | str] | dict[str, dict]]),
    ] = {}  # noqa: RUF012 - pydantic copies it
    """Ranges of this file's numbers by their keys, such as rate = { low = "12 %", high = "18 %" }."""
    monte_carlo: MonteCarlo = MonteCarlo()


Case = TypeVar("Case", bound=UncertainCase)


class Swing(Record):
    """The NPV with one input at each end of its range and the others as stated."""

    key: str
    low: str
    high: str
    npv_at_low: float
    npv_at_high: float


class Spread(Record):
    """The NPV over seeded draws of all uncertain inputs."""

    mean: float
    deviation: float
    percentile_5: float
    median: float
    percentile_95: float
    probability_of_loss: float
    tornado: tuple[Swing, ...]
    draws: Floats = Field(exclude=True, repr=False)


@dataclass(frozen=True)
class _Range:
    key: str
    path: tuple[str, ...]
    written: Uncertain[float | str]
    ends: tuple[float, float]
    draws: Floats


def find_spreads(case: Case, document: Document, worth: Callable[[Case], Sequence[float]]) -> list[Spread] | None:
    """A spread for each value that `worth` returns, from the same draws; None if nothing is uncertain."""
    if not case.uncertain:
        return None
    ranges = [_read_range(case, document, key) for key in case.uncertain]
    if len({one.path for one in ranges}) < len(ranges):
        raise RomashkaError(f"{document.name}: uncertain: one input has two ranges; keep one.")
    with located(f"{document.name}: uncertain: within these ranges"):
        at_ends = np.array([[worth(_replaced(case, one.path, end)) for end in one.ends] for one in ranges])
        draws = np.array([worth(drawn) for drawn in _drawn_cases(case, ranges)])
    return [_summarise(ranges, at_ends[..., index], values) for index, values in enumerate(draws.T)]


def _read_range(case: UncertainCase, document: Document, key: str) -> _Range:
    written = case.uncertain[key]
    with located(f"{document.name}: uncertain.{key}"):
        path, stated = _find(case, key)
        # Each end is read as the key itself would be, with its unit and its limits.
        cases = [
            Document(document.overridden({key: end}).table, name, document.folder).parse(type(case))
            for name, end in (("low", written.low), ("high", written.high))
        ]
        low, high = (_find(changed, key)[1] for changed in cases)
        draws = Uncertain[float](low=low, high=high, law=written.law).sample(
            stated, case.monte_carlo.generator(".".join(path)), case.monte_carlo.samples, _bounds(case, path, low, high)
        )
    return _Range(key, path, written, (low, high), draws)


def _bounds(case: UncertainCase, path: Sequence[str], low: float, high: float) -> tuple[float, float]:
    """A range that keeps its sign, or stays within 100 %, keeps to that in its tails too."""
    shown: Any = case.as_table()
    for step in path:
        shown = shown[step]
    is_share = str(shown).endswith("%")
    return (0.0 if low >= 0 else -0.99 if is_share else -np.inf), (1.0 if is_share and high <= 1 else np.inf)


def _find(case: BaseModel, key: str) -> tuple[tuple[str, ...], float]:
    path: list[str] = []
    value: Any = case
    for written in split_key(key):
        table = dict(value) if isinstance(value, BaseModel | Mapping) else {}
        given = [name for name, held in table.items() if held is not None]
        step = written if written in given else next((n for n in given if folded(n) == folded(written)), None)
        if step is None:
            raise RomashkaError(f"the case states no '{written}' to vary. {suggest(written, given)}")
        path.append(step)
        value = table[step]
    if isinstance(value, bool) or not isinstance(value, int | float) or {"composition", "monte_carlo"} & set(path):
        raise RomashkaError("this key cannot be given a range; name a single number of the case.")
    return tuple(path), value


def _replaced(table: Any, path: Sequence[str], value: float) -> Any:
    if not path:
        return max(1, round(value)) if isinstance(table, int) else float(value)
    if isinstance(table, Mapping):
        return {**table, path[0]: _replaced(table[path[0]], path[1:], value)}
    return table.model_copy(update={path[0]: _replaced(getattr(table, path[0]), path[1:], value)})


def _drawn_cases(case: Case, ranges: Sequence[_Range]) -> Iterator[Case]:
    for index in range(case.monte_carlo.samples):
        drawn = case
        for one in ranges:
            drawn = _replaced(drawn, one.path, one.draws[index])
        yield drawn


def _summarise(ranges: Sequence[_Range], at_ends: Floats, draws: Floats) -> Spread:
    swings = [
        Swing(key=one.key, low=_shown(one.written.low), high=_shown(one.written.high), npv_at_low=a, npv_at_high=b)
        for one, (a, b) in zip(ranges, at_ends, strict=True)
    ]
    low, median, high = np.quantile(draws, [0.05, 0.5, 0.95])
    return Spread(
        mean=draws.mean(),
        deviation=draws.std(ddof=1),
        percentile_5=low,
        median=median,
        percentile_95=high,
        probability_of_loss=float(np.mean(draws < 0)),
        tornado=tuple(sorted(swings, key=lambda swing: -abs(swing.npv_at_high - swing.npv_at_low))),
        draws=draws,
    )


def _shown(end: float | str) -> str:
    return end if isinstance(end, str) else f"{end:.12g}"
