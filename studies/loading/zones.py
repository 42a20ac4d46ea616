"""The pieces of a wheel within which material and fibre directions vary smoothly."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...geometry.impeller import Impeller
from ...geometry.wheel_mesh import Part, WheelMesh
from ...inputs.arrays import Flags, Floats, Integers
from ...inputs.errors import RomashkaError
from ...materials.laminate import Laminate
from ...materials.material import Assembly, Material, PartMaterial, part_materials
from ...materials.stack import Stack

# A ply's properties are evaluated at this many temperatures across the wheel.
TEMPERATURE_LEVELS = 33


@dataclass(frozen=True, eq=False)
class Zone:
    part: Part  # the first of those that it covers; also its number as a group of elements
    material: PartMaterial
    elements: Integers


def find_zones(wheel: WheelMesh, impeller: Impeller | None, material: Material) -> tuple[Zone, ...]:
    _check_parts_are_known(impeller, material)
    by_part = part_materials(material)
    groups = np.array([part if _follows_walls(own) else by_part.index(own) for part, own in enumerate(by_part)])
    of_elements = groups[wheel.cell_parts]
    return tuple(
        Zone(Part(part), by_part[part], np.flatnonzero(of_elements == part)) for part in np.unique(of_elements)
    )


def interface_nodes(wheel: WheelMesh, zones: tuple[Zone, ...]) -> Integers:
    """The nodes that two zones share."""
    touching = np.zeros((len(zones), len(wheel.points)), bool)
    for row, zone in zip(touching, zones, strict=True):
        row[wheel.cells[zone.elements]] = True
    return np.flatnonzero(touching.sum(axis=0) > 1)


def stacks_at(laminate: Laminate, temperatures: Floats) -> Iterator[tuple[Flags, Stack]]:
    """The laminate's stack at each level of temperature, with the places that are at that level."""
    varies = laminate.matrix_modulus_retention.is_known or laminate.matrix_strength_retention.is_known
    span = float(np.ptp(temperatures)) if varies else 0.0
    levels = np.round((temperatures - temperatures.min()) * ((TEMPERATURE_LEVELS - 1) / span if span else 0.0))
    for level in np.unique(levels):
        here = levels == level
        yield here, laminate.stack_at(float(temperatures[here].mean()))


def _follows_walls(material: PartMaterial) -> bool:
    return isinstance(material, Laminate) and material.axes == "walls"


def _check_parts_are_known(impeller: Impeller | None, material: Material) -> None:
    if impeller is None and isinstance(material, Assembly):
        raise RomashkaError(
            f"material.{material.name}: a material for each part needs a wheel sized from [duty]; "
            "a wheel from a file is one piece, so give it one material."
        )
    if impeller is None and isinstance(material, Laminate) and _follows_walls(material):
        raise RomashkaError(
            f"material.{material.name}: plies can follow the walls only of a wheel sized from [duty]. For a wheel "
            'from a file, set axes = "polar": flat plies, with 0° along the radius.'
        )
