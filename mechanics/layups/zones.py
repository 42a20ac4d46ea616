"""The pieces of a wheel that differ in material or in the lie of their plies, and how they merge.

At a blade's root the disc's material fades into the blade's over a short height. An abrupt joint would follow the
elements' jagged faces and be singular in the very fillet whose stress matters most.
"""

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats, Integers
from ...core.errors import RomashkaError
from ...geometry.designs import Design, wall_gaps
from ...geometry.solid_mesh import Part, SolidMesh
from ...materials.laminates.laminate import Laminate
from ...materials.material import Assembly, Material, PartMaterial, part_materials

JOINT_HEIGHT = 0.5  # of the blade's thickness


@dataclass(frozen=True, eq=False)
class Zone:
    parts: tuple[Part, ...]
    material: PartMaterial
    elements: Integers  # those whose centres it holds

    @property
    def name(self) -> str:
        return "wheel" if len(self.parts) == len(Part) else " and ".join(part.name.lower() for part in self.parts)


def find_zones(mesh: SolidMesh, impeller: Design | None, material: Material) -> tuple[Zone, ...]:
    _check_parts_are_known(impeller, material)
    by_part, together = part_materials(material), {}
    for part, own in zip(Part, by_part, strict=True):
        together.setdefault(part if _follows_walls(own) else by_part.index(own), []).append(part)
    return tuple(
        Zone(tuple(parts), by_part[parts[0]], np.flatnonzero(np.isin(mesh.cell_parts, parts)))
        for parts in together.values()
    )


def zone_shares(zones: tuple[Zone, ...], impeller: Design | None, points: Floats) -> Floats:
    """(zones, points): how much of each zone's material there is at each point."""
    if impeller is None or len(zones) == 1:
        return np.ones((1, len(points)))
    from_hub, from_shroud = wall_gaps(impeller, points)
    # Less a hair, so that a wall's own surface is wholly the disc's.
    height = np.clip(1.01 * np.minimum(from_hub, from_shroud) / (JOINT_HEIGHT * impeller.blade_thickness) - 0.01, 0, 1)
    blade, near_hub = height**2 * (3 - 2 * height), from_hub <= np.maximum(from_shroud, 0)
    by_part = np.array([(1 - blade) * near_hub, blade, (1 - blade) * ~near_hub])
    return np.array([by_part[list(zone.parts)].sum(axis=0) for zone in zones])


def _follows_walls(material: PartMaterial) -> bool:
    return isinstance(material, Laminate) and material.axes == "walls"


def _check_parts_are_known(impeller: Design | None, material: Material) -> None:
    if impeller is None and isinstance(material, Assembly):
        raise RomashkaError(
            f"material.{material.name}: a material for each part needs a wheel that romashka builds; "
            "a wheel from CAD or a mesh is one piece, so give it one material."
        )
    if impeller is None and isinstance(material, Laminate) and _follows_walls(material):
        raise RomashkaError(
            f"material.{material.name}: plies can follow the walls only of a wheel that romashka builds. For a wheel "
            'from CAD or a mesh, set axes = "polar": flat plies, with 0° along the radius.'
        )
