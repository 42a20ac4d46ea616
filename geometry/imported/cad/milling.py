"""Cutters for a daisy cut, and the check of what OpenCASCADE makes of them. Runs inside `in_gmsh`."""

from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ....core.arrays import Floats
from ....core.cylindrical import angles_of, radii_of, rotate, wrapped
from ....core.errors import RomashkaError
from ....inputs.unit_names import MILLIMETRE
from ...daisy.scallop import DaisyCut
from ...kernel.gmsh_api import gmsh, load_brep
from ...solid import Solid
from .bodies import keep_only
from .solid import LabelledSolid, describe_model, model_volume, on_scallops

# Shares of the outer radius.
RUN_OUT, OUTSIDE = 1.01, 1.3  # where the cutter leaves the cut's edge, and where its own outline closes
NEGLIGIBLE = 1e-3
GAPS = (0.0, 2e-4)  # that the kernel may close, in the order tried
MORE_REMOVED, SAME_VOLUME = 1.05, 3e-4


@dataclass(frozen=True)
class Milling:
    cuts: tuple[DaisyCut, ...]  # all round the wheel
    low: float  # the heights between which the cutter works
    high: float


def mill(solid: Solid, milling: Milling, bore_diameter: float | None) -> LabelledSolid | None:
    """None if it falls into pieces or comes out wrong, which the kernel does not always report."""
    for gap in GAPS:
        with suppress(RomashkaError):
            before = _subtract(solid, milling, gap * solid.outer_diameter / 2)
            found = describe_model(solid.sectors, bore_diameter or 0.0, scallops=(*solid.scallops, *milling.cuts))
            if _is_sound(found, milling, solid.sectors * before):
                sizes = {"outer_diameter": solid.outer_diameter, "element_size": solid.element_size}
                return replace(found, solid=replace(found.solid, **sizes))
    return None


def _subtract(solid: Solid, milling: Milling, gap: float) -> float:
    """Leaves the cut solid as the model, and returns the volume that it had."""
    gmsh.clear()
    load_brep(solid.brep)
    occ, wheel, volume = gmsh.model.occ, gmsh.model.getEntities(3), model_volume()
    pieces = []
    gmsh.option.setNumber("Geometry.ToleranceBoolean", gap / MILLIMETRE)
    with suppress(Exception):  # gmsh raises nothing narrower
        pieces, _ = occ.cut(wheel, [_cutter(cut, milling.low, milling.high) for cut in milling.cuts])
    gmsh.option.setNumber("Geometry.ToleranceBoolean", 0)
    occ.synchronize()
    if len(pieces) != 1:
        raise RomashkaError("the solid falls into pieces")
    keep_only([pieces[0][1]])
    return volume * MILLIMETRE**3


def _is_sound(found: LabelledSolid, milling: Milling, before: float) -> bool:
    """No metal is left in a cutter's way, and no more has gone than the new faces account for."""
    skin, outer = found.skin, milling.cuts[0].outer_radius
    points = MILLIMETRE * skin.points
    inside = np.array([cut.inside(points[:, :2]) for cut in milling.cuts])
    is_left = (inside.max(axis=0) > NEGLIGIBLE * outer) & (milling.low < points[:, 2]) & (points[:, 2] < milling.high)
    milled = on_scallops(skin, milling.cuts)
    owners = np.abs(inside).argmin(axis=0)[skin.triangles[milled, 0]]
    # The field r θ along the hoop has a divergence of 1, and no flux through a turned surface.
    centres = MILLIMETRE * skin.centres[milled]
    turns = angles_of(centres) - np.array([cut.centre_angle for cut in milling.cuts])[owners]
    arcs, fluxes = radii_of(centres) * wrapped(turns), (skin.areas * skin.polar_normals[:, 1])[milled]
    expected = -found.solid.sectors * MILLIMETRE**2 * float(arcs @ fluxes)
    removed, slack = before - found.volume, SAME_VOLUME * before
    return not is_left.any() and expected > 0 and -slack < removed < MORE_REMOVED * expected + slack


def _cutter(cut: DaisyCut, low: float, high: float) -> tuple[int, int]:
    occ, outer = gmsh.model.occ, cut.outer_radius

    def point(plan: Floats) -> int:
        return occ.addPoint(*plan / MILLIMETRE, low / MILLIMETRE)

    start, first, last, end = cut.breaks(RUN_OUT * outer)
    first = first if first - start > NEGLIGIBLE * outer else start
    last = last if end - last > NEGLIGIBLE * outer else end
    lengths = np.unique([start, first, last, end])
    places = cut.at(lengths)
    beyond = [rotate(np.array([OUTSIDE * outer, 0.0]), float(angle)) for angle in angles_of(places[[-1, 0]])]
    corners = [*map(point, places), *map(point, beyond)]
    middle, root = point(cut.at(np.array([(first + last) / 2]))[0]), corners[int(np.searchsorted(lengths, first))]
    curves = [
        occ.addCircleArc(one, middle, other, center=False) if one == root else occ.addLine(one, other)
        for one, other in pairwise([*corners, corners[0]])
    ]
    face = occ.addPlaneSurface([occ.addCurveLoop(curves)])
    return next(entity for entity in occ.extrude([(2, face)], 0, 0, (high - low) / MILLIMETRE) if entity[0] == 3)
