"""Where the damage and the cut lie on a wheel, before anything is solved."""

from dataclasses import dataclass, replace
from math import tau

import numpy as np

from ...core.errors import RomashkaError
from ...geometry.daisy.damage import Obstacle, RimDamage, smallest_cuts
from ...geometry.daisy.fitting import Rim
from ...geometry.daisy.options import DISC_WORDS, Discs, cut_discs
from ...geometry.daisy.plan import RimPlan
from ...geometry.daisy.scallop import DaisyCut, all_round
from ...geometry.designs import design_rim
from ...geometry.lengths import millimetres
from ...geometry.wheel import Wheel
from .case import Damage

NOTABLE_OVERHANG = 5e-4  # of the outer diameter


@dataclass(frozen=True, eq=False)
class Layout:
    """With an `obstacle` the wheel cannot be repaired, and the cuts are the deepest that it has room for, if any."""

    plan: RimPlan
    damage: RimDamage
    discs: Discs
    cuts: tuple[DaisyCut, ...]  # all round the wheel
    obstacle: Obstacle | None
    deepest: float  # the cut that the wheel has room for
    bore_diameter: float | None
    notes: tuple[str, ...]

    @property
    def land(self) -> float:
        """The least width of disc between a cut and the toe of a fillet."""
        from scipy.spatial import KDTree

        toes = np.vstack([side for footprint in self.plan.footprints for side in footprint.sides(600)])
        edges = np.vstack([cut.edge(cut.outer_radius, 400) for cut in self.cuts])
        return float(np.min(KDTree(toes).query(edges)[0]))


def lay_out(wheel: Wheel, keys: Damage) -> Layout:
    plan, design, old = wheel.rim_plan(), wheel.impeller, wheel.daisy
    discs = cut_discs(keys.disc, design.is_closed if design else plan.is_closed, "damage.disc")
    _check_old_cut(keys, discs, old)
    discs = "both" if old and old.discs != discs else discs
    rim, pitches = (design_rim(design, discs), design.blade_count) if design else (plan.rim(), plan.mesh.sectors)
    rotation = (1 if design.turns_anticlockwise else -1) if design else plan.rotation
    edges = tuple(np.sort(plan.trailing_edges % tau).tolist())
    damage = RimDamage(
        keys.depth, keys.width, keys.place, keys.lean, keys.margin_on(wheel.outer_diameter), edges, rotation
    )
    found = smallest_cuts(damage, rim, old.depth if old else 0.0)
    cuts, obstacle = (_deepest(rim), found) if isinstance(found, str) else (found, None)
    cuts = all_round([replace(cut, discs=discs) for cut in cuts], pitches)
    notes = _place_notes(damage, obstacle) + (_old_cut_notes(old, cuts) if design and old and not obstacle else [])
    return Layout(plan, damage, discs, cuts, obstacle, rim.deepest, wheel.bore_diameter, tuple(notes))


def _deepest(rim: Rim) -> tuple[DaisyCut, ...]:
    return rim.cuts(rim.deepest, rim.usual_root(rim.deepest)) if rim.deepest else ()


def _check_old_cut(keys: Damage, discs: Discs, old: DaisyCut | None) -> None:
    if old and old.discs in ("both", discs) and keys.place is None and keys.depth <= old.depth:
        raise RomashkaError(
            f"damage.depth is {millimetres(keys.depth)}, but geometry.daisy has already cut {millimetres(old.depth)} "
            f"out of {DISC_WORDS[old.discs]}. Measure the depth from the outer diameter, not from the old cut; or "
            "leave geometry.daisy out, if the wheel is still whole."
        )


def _place_notes(damage: RimDamage, obstacle: Obstacle | None) -> list[str]:
    if damage.place is None and not obstacle:
        return [
            "damage.place is not given, so the damage is taken to run down the middle of its panel. Check that on the "
            "drawing: damage nearer to a blade needs a deeper cut."
        ]
    if (damage.place not in (None, 0.5) or damage.lean) and not damage.rotation:
        return ["The blades are radial and do not show the sense of rotation, so the damage is cleared both ways."]
    return []


def _old_cut_notes(old: DaisyCut, cuts: tuple[DaisyCut, ...]) -> list[str]:
    """A wheel that is built here takes the new cut in place of the old."""
    overhang = -max(float(cut.inside(old.edge(old.outer_radius)).min()) for cut in cuts)
    text = (
        f"The old cut reaches up to {millimetres(round(overhang, 4))} beyond the new one at its mouth. The model has "
        "the new cut alone; blend the two by hand."
    )
    return [text] if overhang > NOTABLE_OVERHANG * 2 * old.outer_radius else []
