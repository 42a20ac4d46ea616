"""What the reader must be told about a wheel's modes."""

from ...mechanics.vibration.cautions import modal_warnings
from ...mechanics.vibration.crossings import find_interferences, is_within_mesh_error, unreached_orders
from ...mechanics.vibration.solving import Vibration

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
FREE = "The rigid motions of a free wheel are not listed."
FIT = "While the shrink fit has any pressure, the whole bore is taken as fixed; after lift-off, as free."


def assumptions(vibration: Vibration) -> list[str]:
    is_free = any(not branch.interval.is_held for branch in vibration.branches)
    has_fit = vibration.state.model.support.kind == "shrink-fit"
    return [*ASSUMPTIONS, *[FIT] * has_fit, *[FREE] * is_free]


def warnings(vibration: Vibration) -> list[str]:
    settings, texts = vibration.settings, []
    if orders := unreached_orders(vibration):
        cure = "leave modes.count out or raise it" if settings.count else "so many modes cannot be found"
        texts.append(
            f"the modes found do not reach past order {', '.join(map(str, orders))}, so crossings with higher modes "
            f"may be missing; {cure}."
        )
    texts += [
        f"{one.branch.diameters} ND, mode {one.branch.number} is clear of order {one.order} on this mesh, but may lie "
        f"{100 * one.branch.error:.1f} % lower, and so within the margin; use a finer mesh (a smaller mesh.scale)."
        for one in find_interferences(vibration)
        if is_within_mesh_error(one, settings)
    ]
    texts += modal_warnings(vibration)
    if settings.blade_count not in (None, vibration.symmetry.repeats):
        texts.append("modes.blade_count has no effect, because the wheel's symmetry is known.")
    return texts
