"""Where the damage and the cut lie on a wheel, before anything is solved."""

from dataclasses import dataclass, replace
from math import tau

import numpy as np

from ...core.errors import RomashkaError
from ...geometry.daisy.damage import Obstacle, RimDamage, smallest_cuts
from ...geometry.daisy.fitting import MIN_DEPTH, Rim
from ...geometry.daisy.options import Discs, cut_discs
from ...geometry.daisy.plan import RimPlan
from ...geometry.daisy.scallop import DaisyCut, all_round
from ...geometry.daisy.strip import Strip
from ...geometry.designs import design_rim
from ...geometry.lengths import millimetres
from ...geometry.wheel import Wheel
from .case import Damage

NOTABLE_OVERHANG = 5e-4  # of the outer diameter


@dataclass(frozen=True, eq=False)
class Layout:
    """With an `obstacle` the wheel cannot be repaired, and the cuts are the deepest that it has room for, if any."""

    plan: RimPlan
    footprints: tuple[Strip, ...]  # of all blades: what the cut keeps clear of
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

        toes = np.vstack([side for footprint in self.footprints for side in footprint.sides(600)])
        edges = np.vstack([cut.edge(cut.outer_radius, 400) for cut in self.cuts])
        return float(np.min(KDTree(toes).query(edges)[0]))


def lay_out(wheel: Wheel, keys: Damage) -> Layout:
    plan, design, old = wheel.rim_plan(), wheel.impeller, wheel.daisy
    discs = cut_discs(keys.disc, design.is_closed if design else plan.is_closed, "damage.disc")
    old_depth = old.depth if old else plan.cut_depth
    if keys.depth <= old_depth and (not old or old.discs in ("both", discs)):
        raise RomashkaError(
            f"damage.depth is {millimetres(keys.depth)}, but the wheel already has a cut of {millimetres(old_depth)}. "
            "Measure the depth from the outer diameter, not from the old cut's root."
        )
    discs = "both" if old and old.discs != discs else discs
    rim, pitches = (design_rim(design, discs), design.blade_count) if design else (plan.rim(), plan.mesh.sectors)
    rotation = (1 if design.turns_anticlockwise else -1) if design else plan.rotation
    edges = tuple(np.sort(plan.trailing_edges % tau).tolist())
    margin = keys.margin_on(wheel.outer_diameter)
    damage = RimDamage(keys.depth, keys.width, keys.place, keys.lean or 0.0, margin, edges, rotation)
    found = smallest_cuts(damage, rim, old_depth + (MIN_DEPTH * rim.diameter if old_depth and not design else 0.0))
    cuts, obstacle = (_deepest(rim), found) if isinstance(found, str) else (found, None)
    cuts = all_round([replace(cut, discs=discs) for cut in cuts], pitches)
    notes = _place_notes(damage, obstacle) + (_old_cut_notes(old, cuts) if design and old and not obstacle else [])
    notes += _reading_notes(plan, obstacle) if not design else []
    turns = [tau * index / pitches for index in range(pitches)]
    footprints = tuple(one.turned(turn) for turn in turns for one in rim.footprints) or plan.footprints
    return Layout(plan, footprints, damage, discs, cuts, obstacle, rim.deepest, wheel.bore_diameter, tuple(notes))


def _deepest(rim: Rim) -> tuple[DaisyCut, ...]:
    return rim.cuts(rim.deepest, rim.usual_root(rim.deepest)) if rim.deepest else ()


def _reading_notes(plan: RimPlan, obstacle: Obstacle | None) -> list[str]:
    cut = f"The wheel already has scallops {millimetres(round(plan.cut_depth, 4))} deep, so the new ones are deeper."
    blades = (
        f"{len(plan.blades)} blades were found near the rim, and a cut must pass them over their whole height. If that "
        "is not the wheel's count, the file was misread, and the verdict does not hold."
    )
    return [cut] * (plan.cut_depth > 0 and not obstacle) + [blades] * (obstacle in ("blades", "place"))


def _place_notes(damage: RimDamage, obstacle: Obstacle | None) -> list[str]:
    if damage.place is None and not obstacle:
        return [
            "damage.place is not given, so the damage is taken to follow the blades down the middle of its panel. "
            "Check that on the drawing: a radial crack, or one nearer to a blade, needs a deeper cut, if any will do."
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
