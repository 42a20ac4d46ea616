"""Where a wheel stops holding, in a sweep of one number."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from ...post.report.blocks import Block, Text, show
from .columns import Parameter, key_columns
from .rows import SolvedRow, SweepRow

MAX_LIMITS = 6


def limit_texts(keys: Sequence[str], rows: Sequence[SweepRow], holds: Callable[[SolvedRow], bool]) -> list[Block]:
    """For each variant and material, between which two neighbouring values the verdict turns."""
    varied = [column for column in key_columns(keys, rows) if len(column.levels) > 1]
    if len(varied) != 1 or not varied[0].is_numeric:
        return []
    series: dict[str, list[tuple[float, SolvedRow]]] = {}
    for value, row in zip(varied[0].cells, rows, strict=True):
        if isinstance(row, SolvedRow) and row.safety_factor:
            series.setdefault(row.label, []).append((value, row))
    texts: list[Block] = []
    for label, points in series.items():
        for pair in pairwise(sorted(points, key=lambda point: point[0])):
            failing, sound = sorted(pair, key=lambda point: holds(point[1]))
            if holds(sound[1]) and not holds(failing[1]):
                texts.append(Text(f"{label}: {_limit(varied[0], sound, failing)}"))
    more = [Text(f"There are {len(texts) - MAX_LIMITS} more such limits.")] if texts[MAX_LIMITS:] else []
    return [*texts[:MAX_LIMITS], *more]


def _limit(key: Parameter, sound: tuple[float, SolvedRow], failing: tuple[float, SolvedRow]) -> str:
    (inside, row), (outside, other) = sound, failing
    text = f"at the rated speed it holds at {key.key} = {key.words(inside)}, and not at {key.words(outside)}."
    required = row.service.required_safety_factor
    first, second = (1 / (one.safety_factor_range or [one.safety_factor or 1])[0] for one in (row, other))
    if not first <= 1 / required < second or isinstance(inside, int):
        return text
    crossing = inside + (outside - inside) * (1 / required - first) / (second - first)
    return (
        f"{text} By a straight line between them, the safety factor, counting the error bar, falls to {required:g} at "
        f"about {key.words(float(show(crossing, 3)))}."
    )
