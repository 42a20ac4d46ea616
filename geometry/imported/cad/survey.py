"""A CAD file's wheel at its true size, on the z axis, with its symmetry. Runs inside `in_gmsh`."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ....inputs.unit_names import MILLIMETRE
from ...kernel.gmsh_api import gmsh, load_brep
from ...solid import Solid
from ..axis import likely_axes, tidied
from ..findings import Findings, sector_words
from ..options import WheelFile
from ..placement import Placement
from ..placing import place_body, stated_axis
from ..sector import Sector, plane_crossings
from ..size import size_warnings
from ..skin import Skin
from .cut_angles import cut_angles
from .file import CadFile
from .loading import load_wheel
from .pitch import reduce_to_pitch
from .skin import cad_skin, move_model
from .solid import describe_model, model_volume
from .symmetry import Symmetry, wheel_symmetry

MAX_AXES_TRIED = 20


@dataclass(frozen=True)
class Survey:
    solid: Solid  # the whole wheel, or one pitch of a sector
    findings: Findings
    warnings: tuple[str, ...]
    order: int  # into how many equal sectors the solid could be cut
    cut_angles: tuple[float, ...]
    area: float
    rough_skin: Skin | None = None  # kept while the volume and the order are still to be confirmed


def survey_cad(file: CadFile, options: WheelFile, may_be_rough: bool = False) -> Survey:
    """A rough survey of a whole cyclic wheel leaves its two slowest checks to `confirm`."""
    loaded = load_wheel(file, options)
    skin = cad_skin()
    placed = place_body(skin, options, MILLIMETRE, lambda: _sector_axes(skin, options))
    axis, sector = placed.axis, placed.sector
    unusual = size_warnings(2 * float(axis.distance(skin.points).max()) * MILLIMETRE, loaded.unit)
    move_model(axis)
    skin = skin.placed(axis)
    pitch = reduce_to_pitch(skin, sector) if sector else Symmetry()
    likely = wheel_symmetry(skin, is_rough=True) if may_be_rough and not sector else Symmetry()
    is_rough = likely.order > 1 and not likely.axisymmetric
    found = describe_model(pitch.order, options.bore_diameter, axis, None if sector else skin, is_rough)
    symmetry = pitch if sector else likely if is_rough else wheel_symmetry(found.skin)
    findings = Findings(
        unit=loaded.unit,
        placement=axis.scaled(MILLIMETRE),
        outer_diameter=found.solid.outer_diameter,
        length=float(np.ptp(found.skin.points[:, 2])) * MILLIMETRE,
        bore_diameter=found.bore_diameter,
        volume=found.volume,
        sectors=pitch.order,
        symmetry=_sector_words(sector, pitch, options) if sector else "none; the whole wheel is solved",
        axisymmetric=symmetry.axisymmetric,
        solids=loaded.solids,
        bore_shape=found.bore_shape,
        unbalance=placed.unbalance,
    )
    order = 1 if sector else symmetry.order
    warnings = (*loaded.warnings, *unusual, *placed.warnings, *found.warnings, *_rounding_notes(symmetry, options))
    survey = Survey(found.solid, findings, warnings, order, sector_angles(found.solid, found.skin, order), found.area)
    if not is_rough:
        return survey
    rough = replace(survey, rough_skin=found.skin)
    return rough if rough.cut_angles else confirm(rough, options)


def confirm(survey: Survey, options: WheelFile) -> Survey:
    """A rough survey with its exact volume and symmetry."""
    skin = survey.rough_skin
    assert skin is not None
    gmsh.clear()
    load_brep(survey.solid.brep)
    symmetry = wheel_symmetry(skin)
    angles = survey.cut_angles if symmetry.order == survey.order else sector_angles(survey.solid, skin, symmetry.order)
    warnings = (*survey.warnings, *_rounding_notes(symmetry, options))
    findings = replace(survey.findings, volume=model_volume() * MILLIMETRE**3)
    return Survey(survey.solid, findings, warnings, symmetry.order, angles, survey.area)


def sector_angles(solid: Solid, skin: Skin, order: int) -> tuple[float, ...]:
    return tuple(cut_angles(skin, order, solid.element_size / MILLIMETRE)) if order > 1 else ()


def _sector_axes(skin: Skin, options: WheelFile) -> Iterator[Placement]:
    yield from (tidied(skin, axis, 1e-7) for axis in likely_axes(skin)[:MAX_AXES_TRIED])
    yield from plane_crossings(skin)
    yield stated_axis(options, MILLIMETRE)


def _sector_words(sector: Sector, pitch: Symmetry, options: WheelFile) -> str:
    if pitch.axisymmetric:
        held = f"{np.degrees(sector.angle):.4g}° of an axisymmetric part"
        return f"the file holds {held}; solving a sector of {360 / pitch.order:.4g}°"
    if sector.sectors:
        return sector_words(pitch.order, options.sectors is not None)
    return f"the file holds {sector.pitches(pitch.order)} pitches of {pitch.order}; solving one of them as a sector"


def _rounding_notes(symmetry: Symmetry, options: WheelFile) -> list[str]:
    if not symmetry.rounding or options.full_wheel:
        return []
    return [
        f"The {symmetry.order} pitches are not exactly alike, but they agree within {symmetry.rounding:.2g} mm, as "
        "rounded coordinates do, and are taken as equal. If a whole wheel's differences are meant, set "
        "geometry.full_wheel = true."
    ]
