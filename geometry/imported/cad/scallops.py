"""A user's CAD wheel with a daisy cut."""

from dataclasses import replace

import numpy as np

from ....core.errors import RomashkaError
from ....core.progress import announce
from ...daisy.fitting import fit_cuts
from ...daisy.options import Daisy, cut_discs
from ...daisy.plan import RimPlan
from ...daisy.scallop import DaisyCut, all_round
from ...kernel.calls import in_gmsh, suppress_unsound
from ...meshing.mesher import mesh_solid
from ...solid import Solid
from ...solid_mesh import Region
from ..findings import ImportedWheel
from ..options import WheelFile
from .milling import Milling, mill
from .reader import smallest_model
from .root_fillets import with_root_fillets
from .solid import join_sectors
from .survey import Survey, sector_angles


def with_scallops(wheel: ImportedWheel, plan: RimPlan, daisy: Daisy) -> ImportedWheel:
    shape = wheel.shape
    assert isinstance(shape, Solid)
    discs = cut_discs(daisy.discs, plan.is_closed)
    cuts = all_round(fit_cuts(daisy.model_copy(update={"discs": discs}), plan.rim()), shape.sectors)
    announce(f"Milling {len(cuts)} scallops out of the solid")
    milling = Milling(cuts, *_heights(plan, cuts[0]))
    wheel = replace(wheel, findings=replace(wheel.findings, daisy=cuts[0]))
    cut = (shape.sectors > 1 and _same_sector(wheel, shape, milling)) or _from_the_whole(wheel, shape, milling)
    cut = with_root_fillets(cut, shape.fillets.radius) if shape.fillets else cut
    return replace(cut, warnings=tuple(dict.fromkeys(cut.warnings)))


def _heights(plan: RimPlan, cut: DaisyCut) -> tuple[float, float]:
    """Between which the cutter works: right through the wheel, or from mid-passage through one disc."""
    heights = plan.mesh.points[:, 2]
    low, high = float(heights.min() - np.ptp(heights)), float(heights.max() + np.ptp(heights))
    if cut.discs == "both" or not plan.is_closed:
        return low, high
    side = plan.inlet_side
    hub, shroud = (side * plan.wall(disc, cut.depth)[:, 2] for disc in (Region.HUB_DISC, Region.SHROUD))
    if not (len(hub) and len(shroud) and hub.max() < shroud.min()):
        raise RomashkaError('no plane parts the two discs over the depth of the cut, so cut "both" of them.')
    middle = side * float(hub.max() + shroud.min()) / 2
    return (middle, high) if (cut.discs == "shroud") == (side > 0) else (low, middle)


def _same_sector(wheel: ImportedWheel, sector: Solid, milling: Milling) -> ImportedWheel | None:
    """None if the sector's flat sides would slice the tip off a lobe."""
    bore = wheel.findings.bore_diameter
    with suppress_unsound():
        if found := in_gmsh(mill, sector, milling, bore):
            mesh, whole = mesh_solid(found.solid), wheel.whole and in_gmsh(mill, wheel.whole, milling, bore)
            findings = replace(wheel.findings, volume=found.volume)
            return ImportedWheel(found.solid, findings, wheel.warnings, whole and whole.solid, mesh)
    return None


def _from_the_whole(wheel: ImportedWheel, shape: Solid, milling: Milling) -> ImportedWheel:
    survey = in_gmsh(_milled_whole, replace(wheel, first_mesh=None), shape, milling)
    return smallest_model(survey, WheelFile())


def _milled_whole(wheel: ImportedWheel, shape: Solid, milling: Milling) -> Survey:
    """Runs inside `in_gmsh`."""
    bore = wheel.findings.bore_diameter
    found = mill(wheel.whole or (join_sectors(shape, bore) if shape.sectors > 1 else shape), milling, bore)
    if found is None:
        raise RomashkaError(
            "the daisy cut could not be milled out of the solid. Try a depth or a margin that differs a little, "
            "or model the cut in the CAD program and solve that file with `romashka run`."
        )
    findings = replace(wheel.findings, volume=found.volume, sectors=1)
    angles = sector_angles(found.solid, found.skin, shape.sectors)
    return Survey(found.solid, findings, wheel.warnings, shape.sectors, angles, found.area)
