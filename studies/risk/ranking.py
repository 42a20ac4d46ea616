"""The order of the repair queue, and the reason for each place in it."""

import math
from collections.abc import Sequence

from ...post.report.blocks import show
from .result import RankedUnit

FACTOR_NAMES = ("risk R", "probability of failure P", "damage DΣ")


def factors(unit: RankedUnit) -> tuple[float, float, float]:
    return unit.risk or 0.0, unit.failure_probability or 0.0, unit.damage_index or 0.0


def rank(units: Sequence[RankedUnit]) -> list[RankedUnit]:
    """By G. Equal values of G, such as the zeros of undamaged units, go by R × P."""
    queue = sorted(units, key=_urgency, reverse=True)
    ranked: list[RankedUnit] = []
    for number, unit in enumerate(queue):
        before = ranked[-1] if ranked else None
        rank = before.rank if before and _urgency(before) == _urgency(unit) else number + 1
        other = before or (queue[1] if len(queue) > 1 else None)
        ranked.append(unit.model_copy(update={"rank": rank, "reason": _reason(unit, other)}))
    return ranked


def _urgency(unit: RankedUnit) -> tuple[float, ...]:
    risk, failure, damage = factors(unit)
    return tuple(float(f"{value:.11e}") for value in (risk * failure * damage, risk * failure))


def _reason(unit: RankedUnit, other: RankedUnit | None) -> str:
    """The first unit is compared with the second, and every other with the one before it."""
    if other is None:
        return "It is the only unit ranked."
    if not unit.priority:
        nil = " and ".join(name for name, value in zip(FACTOR_NAMES, factors(unit), strict=True) if not value)
        return f"G is zero{nil and f' through its {nil}'}; such units go by R × P."
    if not other.priority:
        return "It is the only unit whose G is above zero."
    if _urgency(unit)[0] == _urgency(other)[0]:
        return f"Its G equals that of {other.name}; such units go by R × P."
    side = 1 if unit.priority > other.priority else -1
    pairs = list(zip(FACTOR_NAMES, factors(unit), factors(other), strict=True))
    pairs.sort(key=lambda pair: side * (math.log(pair[2]) - math.log(pair[1])))
    chief, against = (
        f"{'higher' if own > theirs else 'lower'} {name} ({show(own, 3)} against {show(theirs, 3)})"
        for name, own, theirs in (pairs[0], pairs[-1])
    )
    despite = f", despite a {against}" if side * (pairs[-1][1] / pairs[-1][2] - 1) < -0.05 else ""
    times = show((unit.priority / other.priority) ** side, 3)
    return (
        f"{'Ahead of' if side > 0 else 'Behind'} {other.name} by a factor of {times}, chiefly for a {chief}{despite}."
    )
