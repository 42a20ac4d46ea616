"""Whether a material, its loads and its support go together. No mesh is needed, so a case can be refused at once."""

from collections.abc import Mapping

from ...inputs.errors import RomashkaError, located
from ...materials.isotropic import IsotropicMaterial
from ...materials.laminate import Laminate
from ...materials.library import find_material
from ...materials.material import Material, part_materials
from ...materials.table import MaterialTable
from ...materials.temperature import ROOM_TEMPERATURE
from .case import Load, Support


def check_case(
    material: Material, load: Load, support: Support, own: Mapping[str, MaterialTable] | None = None
) -> tuple[str, ...]:
    """Refuse what cannot be solved, and return the warnings."""
    parts, shaft = list(dict.fromkeys(part_materials(material))), find_shaft(material, support, own)
    warnings = support.warnings + [
        text for part in parts if isinstance(part, Laminate) for text in part.layup_warnings()
    ]
    if load.temperatures:
        spans = [(part, sorted(load.temperatures)) for part in parts]
        spans += [(shaft, [load.temperatures[0]] * 2)] if shaft and shaft not in parts else []
        for part, (coldest, hottest) in spans:
            if not part.knows_expansion and not coldest == hottest == ROOM_TEMPERATURE:
                raise RomashkaError(
                    f"a temperature in [load] needs the thermal expansion of {part.name}, which is not known. Give "
                    "thermal_expansion in a [material.NAME] table based on it (for a ply, thermal_expansion_1 and _2)."
                )
            warnings += part.temperature_warnings(coldest, hottest)
    return tuple(warnings)


def find_shaft(
    material: Material, support: Support, own: Mapping[str, MaterialTable] | None
) -> IsotropicMaterial | None:
    """The material of a shrink fit's shaft."""
    if support.kind != "shrink-fit":
        return None
    with located("support.shaft_material"):
        shaft = find_material(support.shaft_material, own) if support.shaft_material else part_materials(material)[0]
        if not isinstance(shaft, IsotropicMaterial):
            raise RomashkaError(f'the shaft cannot be of {shaft.name}; name an isotropic material, such as "30ХН2МФА".')
    return shaft
