"""A CAD file as a solid for the mesher: one sector where the shape repeats, the whole wheel where it does not."""

from contextvars import copy_context
from dataclasses import replace
from itertools import chain
from pathlib import Path

import numpy as np

from ....core.threads import concurrently
from ...kernel.calls import in_gmsh, spare_child, suppress_unsound
from ...meshing.mesher import mesh_solid
from ...solid_mesh import SolidMesh
from ..findings import ImportedWheel
from ..options import WheelFile
from .file import read_cad
from .solid import Wedge, cut_sector, join_sectors
from .survey import Survey, confirm, survey_cad

CUTTING_TIME = 60.0  # seconds for one attempt
SPARE_CUTS = 2
LARGE_FILE = 3e6  # bytes, from which a second process pays for its start
FOR_CONFIRMING = ("..imported.cad.survey", "scipy.spatial", "..meshing.mesher")

Cut = tuple[Wedge, SolidMesh]


def import_cad(path: Path, options: WheelFile) -> ImportedWheel:
    """Of a large file, the likely sector is cut and meshed while a second process confirms the symmetry."""
    file = read_cad(path)
    if options.full_wheel or len(file.content) < LARGE_FILE:
        return smallest_model(in_gmsh(survey_cad, file, options), options)
    with spare_child(FOR_CONFIRMING):
        rough = in_gmsh(survey_cad, file, options, True)
        if rough.rough_skin is None:
            survey, cut = rough, None
        else:
            first, second = copy_context(), copy_context()  # so that both keep the budget of time
            survey, cut = concurrently(
                lambda: first.run(in_gmsh, confirm, rough, options),
                lambda: second.run(_cut, rough, _angles_to_try(rough)[0]),
            )
    return smallest_model(survey, options, cut if survey.order == rough.order else None)


def smallest_model(survey: Survey, options: WheelFile, first_cut: Cut | None = None) -> ImportedWheel:
    solid, findings, warnings = survey.solid, survey.findings, survey.warnings
    if options.full_wheel and solid.sectors > 1:
        whole = in_gmsh(join_sectors, solid, findings.bore_diameter)
        return ImportedWheel(
            whole, replace(findings, sectors=1, symmetry=f"whole, from {solid.sectors} sectors"), warnings
        )
    if survey.order == 1:
        return ImportedWheel(solid, findings, warnings)
    shape = "axisymmetric" if findings.axisymmetric else f"cyclic, of {survey.order} equal sectors"
    found = None if options.full_wheel else _sound_sector(survey, first_cut)
    if found is None:
        failed = (
            f"The shape is {shape}, but no sound sector could be cut from it. The whole is solved, which is slower."
        )
        findings = replace(findings, symmetry=f"{shape}; the whole wheel is solved")
        return ImportedWheel(solid, findings, warnings if options.full_wheel else (*warnings, failed))
    sector, mesh = found[0].solid, found[1]
    symmetry = f"{shape}; a sector of {360 / sector.sectors:.4g}° is solved"
    findings = replace(findings, sectors=sector.sectors, symmetry=symmetry)
    return ImportedWheel(sector, findings, warnings, whole=solid, first_mesh=mesh)


def _angles_to_try(survey: Survey) -> list[float]:
    """The best cuts may all slice the tip off a leaning lobe, so the middles of the gaps between them come next."""
    pitch, best = 2 * np.pi / survey.order, np.sort(survey.cut_angles)
    gaps = np.diff(best, append=best[:1] + pitch)
    return [*survey.cut_angles, *((best + gaps / 2) % pitch)[np.argsort(-gaps)[:SPARE_CUTS]].tolist()]


def _sound_sector(survey: Survey, first_cut: Cut | None) -> Cut | None:
    """The first cut that has the right volume and area."""
    later = (_cut(survey, angle) for angle in _angles_to_try(survey)[bool(first_cut) :])
    cuts = filter(None, chain([first_cut], later))
    return next((cut for cut in cuts if cut[0].adds_up_to(survey.findings.volume, survey.area)), None)


def _cut(survey: Survey, angle: float) -> Cut | None:
    """None unless it is one piece, pairs its faces and can be meshed."""
    arguments = survey.solid, survey.order, angle, survey.findings.bore_diameter
    with suppress_unsound():
        wedge = in_gmsh(cut_sector, *arguments, time_limit=CUTTING_TIME)
        is_sound = survey.rough_skin is not None or wedge.adds_up_to(survey.findings.volume, survey.area)
        return (wedge, mesh_solid(wedge.solid)) if is_sound else None
    return None
