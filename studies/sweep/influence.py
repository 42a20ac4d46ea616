"""Which parameter matters most: the main effects of an additive fit to the logarithm of each measure.

In logarithms, laws such as stress ~ density × speed² are exactly additive. On a full grid the shares are the
first-order Sobol indices.
"""

from collections.abc import Sequence

import numpy as np

from ...core.arrays import Floats
from ...post.result import Record
from .columns import Parameter, parameters
from .rows import SolvedRow

RANKED = ("peak_von_mises_mpa", "safety_factor", "max_displacement_mm", "mass_kg")
MAX_LEVELS = 100  # of a parameter in words
FEW_LEVELS = 6  # up to which a number's levels are fitted one by one
MIN_VARIATION = 1e-9


class Influence(Record):
    """Of one parameter on one measure."""

    measure: str
    key: str
    ratio: float  # of the measure's highest to its lowest value as this parameter alone goes over its values
    share: float  # of the variance of the measure's logarithm that only this parameter explains


def rank_influences(keys: Sequence[str], rows: Sequence[SolvedRow]) -> tuple[Influence, ...]:
    """For each measure, the strongest first. Empty if the points cannot tell the parameters apart."""
    rows = [row for row in rows if all(getattr(row, measure) for measure in RANKED)]
    varied = parameters(keys, rows)
    if not varied or any(len(one.levels) > MAX_LEVELS and not one.is_numeric for one in varied):
        return ()
    for degree in (3, 2, 1):
        blocks = [_basis(parameter, degree) for parameter in varied]
        terms = np.hstack(blocks)
        has_room = degree == 1 or len(varied) == 1 or 1.3 * terms.shape[1] <= len(rows)
        if has_room and np.linalg.matrix_rank(terms) == terms.shape[1]:
            return tuple(one for measure in RANKED for one in _rank(measure, rows, varied, blocks))
    return ()


def _basis(parameter: Parameter, degree: int) -> Floats:
    """Centred columns that span the parameter's possible effects."""
    levels = parameter.levels
    if parameter.is_numeric and (len(levels) > FEW_LEVELS or degree < 3):
        numbers = np.array(parameter.cells, dtype=float)
        numbers = np.log(numbers) if levels[0] > 0 else numbers
        scaled = 2 * (numbers - numbers.min()) / np.ptp(numbers) - 1
        columns = np.polynomial.legendre.legvander(scaled, min(degree, len(levels) - 1))[:, 1:]
    else:
        columns = np.array([[cell == level for level in levels[1:]] for cell in parameter.cells], dtype=float)
    return columns - columns.mean(axis=0)


def _rank(measure: str, rows: Sequence[SolvedRow], varied: list[Parameter], blocks: list[Floats]) -> list[Influence]:
    values = np.log([getattr(row, measure) for row in rows])
    values -= values.mean()
    if np.ptp(values) < MIN_VARIATION:
        return []
    weights, unexplained = _fit(blocks, values)
    parts = np.split(weights, np.cumsum([block.shape[1] for block in blocks])[:-1])
    ranked = []
    for index, (parameter, block, part) in enumerate(zip(varied, blocks, parts, strict=True)):
        without = _fit(blocks[:index] + blocks[index + 1 :], values)[1]
        ratio, share = float(np.exp(np.ptp(block @ part))), max(0.0, without - unexplained) / float(values @ values)
        ranked.append(Influence(measure=measure, key=parameter.key, ratio=round(ratio, 9), share=round(share, 9)))
    return sorted(ranked, key=lambda one: -one.ratio)


def _fit(blocks: list[Floats], values: Floats) -> tuple[Floats, float]:
    terms = np.hstack([np.empty((len(values), 0)), *blocks])
    weights = np.asarray(np.linalg.lstsq(terms, values)[0], dtype=np.float64)
    return weights, float(((values - terms @ weights) ** 2).sum())
