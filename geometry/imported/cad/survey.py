"""A CAD file's wheel at its true size, on the z axis, with its symmetry. Runs inside `in_gmsh`."""

from dataclasses import dataclass

import numpy as np

from ....core.errors import RomashkaError
from ....inputs.unit_names import MILLIMETRE
from ...kernel.gmsh_api import entity_tags
from ...solid import Solid
from ..axis import overridden_axis, whole_wheel_axis
from ..findings import Findings
from ..options import WheelFile
from ..placement import Placement
from ..sector import agreed_axis, whole_wheel_refusal
from ..size import METRES, is_usual, size_warnings
from ..skin import Skin
from .bodies import keep_wheel, model_size
from .cut_angles import cut_angles
from .file import CadFile, load_cad
from .pitch import find_cad_pitch
from .skin import cad_skin, move_model
from .solid import describe_model
from .symmetry import AXISYMMETRIC_SECTORS, cyclic_order, shaped_patches


@dataclass(frozen=True)
class Survey:
    solid: Solid  # as the file holds it
    findings: Findings
    warnings: tuple[str, ...]
    order: int  # into how many equal sectors the solid could be cut
    cut_angles: tuple[float, ...]
    area: float


def survey_cad(file: CadFile, options: WheelFile) -> Survey:
    sectors = options.sectors or 1
    unit, warnings = _load_at_true_size(file, options.unit)
    solids, notes = keep_wheel(options.solid_numbers(), sectors > 1)
    skin = cad_skin()
    axis, cautions = _whole_axis(skin, options) if sectors == 1 else (_sector_axis(skin, options, sectors), [])
    warnings += size_warnings(2 * float(axis.distance(skin.points).max()) * MILLIMETRE, unit) + notes + cautions
    move_model(axis)
    found = describe_model(sectors, options.bore_diameter)
    axisymmetric = sectors == 1 and not len(shaped_patches(found.skin))
    order = 1 if sectors > 1 else AXISYMMETRIC_SECTORS if axisymmetric else cyclic_order(found.skin)
    findings = Findings(
        unit=unit,
        placement=axis.scaled(MILLIMETRE),
        outer_diameter=found.solid.outer_diameter,
        length=float(np.ptp(found.skin.points[:, 2])) * MILLIMETRE,
        bore_diameter=found.bore_diameter,
        volume=found.volume,
        sectors=sectors,
        symmetry=f"one sector of {sectors}, as given" if sectors > 1 else "none; the whole wheel is solved",
        axisymmetric=axisymmetric,
        solids=solids,
    )
    angles = cut_angles(found.skin, order, found.solid.element_size / MILLIMETRE) if order > 1 else []
    return Survey(found.solid, findings, (*warnings, *found.warnings), order, tuple(angles), found.area)


def _load_at_true_size(file: CadFile, asked: str | None) -> tuple[str, list[str]]:
    """The unit in which the file was read, and warnings. A file's own unit holds unless it gives an absurd size."""
    if file.unit is None:
        unit = asked or "mm"
        load_cad(file, METRES[unit] / MILLIMETRE)
        assumed = "The file states no length unit, so millimetres are assumed. Set geometry.unit if that is wrong."
        return unit, [] if asked else [assumed]
    load_cad(file)
    if asked in (None, file.unit):
        return file.unit, []
    size = max([model_size(3, tag) for tag in entity_tags(3)] or [model_size()]) * MILLIMETRE
    stated = f"The file states its length unit, {file.unit}"
    if is_usual(size):
        return file.unit, [f'{stated}, so geometry.unit = "{asked}" is not used.']
    load_cad(file, METRES[asked] / METRES[file.unit])
    return asked, [f"{stated}, which makes it {size * 1e3:.4g} mm across. It was read in {asked}, as the case asks."]


def _whole_axis(skin: Skin, options: WheelFile) -> tuple[Placement, list[str]]:
    found = whole_wheel_axis(skin)
    if found is None and options.origin is None and (pitch := find_cad_pitch(skin, None, None)) and pitch.sectors:
        agreed_axis(pitch, options, skin.size, MILLIMETRE)  # refuses, with the number of sectors to set
    return overridden_axis(skin, found, options, MILLIMETRE)


def _sector_axis(skin: Skin, options: WheelFile, sectors: int) -> Placement:
    direction = options.direction()
    given = Placement(direction, options.origin or (0, 0, 0)).scaled(1 / MILLIMETRE) if direction else None
    pitch = find_cad_pitch(skin, sectors, given)
    if (pitch is None or pitch.sectors != sectors) and whole_wheel_axis(skin):
        raise whole_wheel_refusal(sectors)
    if pitch is None:
        raise RomashkaError(
            f"geometry.sectors is {sectors}, but no two of its faces match when turned about any axis that was found. "
            "Cut both sides with the same surface, set geometry.axis and geometry.origin, or give the whole wheel."
        )
    return agreed_axis(pitch, options, skin.size, MILLIMETRE)
