"""What the reader must be told about a wheel's modes."""

from collections import Counter

import numpy as np

from .crossings import find_encounters, is_doubtful
from .plan import in_rpm
from .solving import Vibration

ASSUMPTIONS = (
    "Frequencies are those seen on the turning wheel, with stress stiffening and spin softening. Coriolis coupling is "
    "left out: it splits each double mode into a forward and a backward wave, most where the motion is in the plane.",
    "The wheel vibrates in a vacuum on a rigid shaft. Dense gas adds mass and lowers the frequencies, by several per "
    "cent at pipeline pressures, and the shaft's bending changes the modes with 0 and 1 nodal diameters.",
    "Order E drives d nodal diameters on z blades when E = m z ± d. All blades are taken as modelled; real ones "
    "differ, which splits double modes and can raise the resonant stress.",
    "Frequencies come from one mesh and err on the high side. Each mode's mesh error is estimated from the jumps in "
    "its stress, and is not taken off. Halving mesh.scale cuts it to about a third.",
)
LEAST_BEARING = 0.7  # of the bore's area
FREE = "The rigid motions of a free wheel are not listed."
FIT = "While the shrink fit has any pressure, the whole bore is taken as fixed; after lift-off, as free."


def assumptions(vibration: Vibration) -> list[str]:
    is_free = any(not branch.stage.is_held for branch in vibration.branches)
    has_fit = vibration.state.model.support.kind == "shrink-fit"
    return [*ASSUMPTIONS, *[FIT] * has_fit, *[FREE] * is_free]


def unreached_orders(vibration: Vibration) -> list[int]:
    """Those that may meet a mode higher than any found."""
    plan, symmetry = vibration.plan, vibration.symmetry
    covered = {order: vibration.covered[symmetry.wave_of(symmetry.driven_by(order))] for order in plan.orders}
    return [order for order, highest in covered.items() if highest < plan.reach(order)]


def unstable_speed(vibration: Vibration, top: float) -> float | None:
    """The lowest speed, up to `top`, at which a mode has lost all its stiffness."""
    onsets = []
    for branch in vibration.branches:
        squares, speeds = branch.squares.min(axis=0), branch.stage.speeds
        if len(lost := np.flatnonzero(squares <= 0)):
            around = [lost[0], max(lost[0] - 1, 0)]
            onsets.append(float(np.sqrt(np.interp(0, squares[around], speeds[around] ** 2))))
    return min((speed for speed in onsets if speed <= top), default=None)


def warnings(vibration: Vibration) -> list[str]:
    plan, texts = vibration.plan, []
    if orders := unreached_orders(vibration):
        cure = "leave modes.count out or raise it" if plan.settings.count else "so many modes cannot be found"
        texts.append(
            f"the modes found do not reach past order {', '.join(map(str, orders))}, so crossings with higher modes "
            f"may be missing; {cure}."
        )
    texts += [
        f"{one.branch.diameters} ND, mode {one.branch.number} is clear of order {one.order} on this mesh, but may lie "
        f"{100 * one.branch.error:.1f} % lower, and so within the margin; use a finer mesh (a smaller mesh.scale)."
        for one in find_encounters(vibration)
        if is_doubtful(one, plan)
    ]
    if (onset := unstable_speed(vibration, plan.grid[-1])) is not None:
        texts.append(
            f"a mode loses all its stiffness from {in_rpm(onset):.0f} rpm, by spin softening or buckling. The wheel "
            "cannot run there, and the frequency is shown as 0."
        )
    texts += _fit_warnings(vibration)
    counts = Counter(branch.diameters for branch in vibration.at(plan.listed[0]))
    if short := [str(one) for one in vibration.symmetry.listed if counts[one] < (plan.settings.count or 0)]:
        texts.append(f"fewer than modes.count modes were found with {', '.join(short)} nodal diameters.")
    if plan.settings.blade_count not in (None, vibration.symmetry.repeats):
        texts.append("modes.blade_count has no effect, because the wheel's symmetry is known.")
    return texts


def _fit_warnings(vibration: Vibration) -> list[str]:
    response, top = vibration.state.response, vibration.plan.needed.max()
    if response.fit is None:
        return []
    if loose := [branch.stage.speeds[0] for branch in vibration.branches if not branch.stage.is_held]:
        return [f"the fit has lifted off at {in_rpm(min(loose)):.0f} rpm; from there on the wheel is taken as free."]
    bearing = np.average(response.fit.pressures(response.weights(top)) > 0, weights=response.fit.areas)
    if bearing >= LEAST_BEARING:
        return []
    return [
        f"at {in_rpm(top):.0f} rpm only about {bearing:.0%} of the bore bears on the shaft, but all of it is taken as "
        'fixed. The modes with 0 to 2 nodal diameters will differ; compare with support.kind = "free".'
    ]
