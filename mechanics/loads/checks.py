"""Whether a material, its loads and its support go together. No mesh is needed, so they can be refused at once."""

from ...core.errors import RomashkaError
from ...materials.laminates.laminate import Laminate
from ...materials.material import Material, part_materials
from ...materials.temperature import ROOM_TEMPERATURE
from .load import Load
from .support import Support


def check_loading(material: Material, load: Load, support: Support) -> tuple[str, ...]:
    """Refuse what cannot be solved, and return the warnings."""
    parts, shaft = list(dict.fromkeys(part_materials(material))), support.shaft(material)
    warnings = [text for part in parts if isinstance(part, Laminate) for text in part.layup_warnings()]
    if load.temperatures:
        spans = [(part, sorted(load.temperatures)) for part in parts]
        spans += [(shaft, [load.temperatures[0]] * 2)] if shaft and shaft not in parts else []
        for part, (coldest, hottest) in spans:
            if not part.knows_expansion and not coldest == hottest == ROOM_TEMPERATURE:
                raise RomashkaError(
                    f"a temperature in the load needs the thermal expansion of {part.name}, which is not known. Give "
                    "thermal_expansion in a material of your own, based_on it (for a ply, thermal_expansion_1 and _2)."
                )
            warnings += part.temperature_warnings(coldest, hottest)
    return tuple(warnings)
