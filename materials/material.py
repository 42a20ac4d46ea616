"""What a wheel can be made of: one material throughout, or one for each part."""

from dataclasses import dataclass

from .isotropic import IsotropicMaterial
from .laminates.laminate import Laminate

PartMaterial = IsotropicMaterial | Laminate


@dataclass(frozen=True)
class Assembly:
    """A wheel whose parts are of different materials, perfectly joined."""

    name: str
    hub: PartMaterial
    blades: PartMaterial
    shroud: PartMaterial
    notes: tuple[str, ...] = ()

    @property
    def strength(self) -> None:
        """Each part has its own."""
        return None

    @property
    def strength_name(self) -> str:
        return "each part's own strength"

    @property
    def fatigue(self) -> None:
        """Each part has its own."""
        return None


Material = IsotropicMaterial | Laminate | Assembly


def part_materials(material: Material) -> tuple[PartMaterial, PartMaterial, PartMaterial]:
    """The materials of the hub, the blades and the shroud."""
    if isinstance(material, Assembly):
        return material.hub, material.blades, material.shroud
    return material, material, material
