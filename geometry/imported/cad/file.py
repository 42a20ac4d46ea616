"""Loading a CAD file into gmsh, in millimetres."""

import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

from ....core.errors import RomashkaError
from ...kernel.gmsh_api import entity_tags, gmsh
from ..files import cad_format, file_text

SIGNATURES = {"step": r"ISO-10303-21\s*;", "iges": r"(?m)^.{72}[SG][ 0]*1\s*$", "brep": r"CASCADE Topology"}
ENDINGS = {"step": r"END-ISO-10303-21", "iges": r"(?m)^.{72}T[ 0]*1\s*$", "brep": r"(?m)^[-+ie]\d+ \d+\s*\d*\s*\Z"}
STEP_UNITS = {
    "in": r"CONVERSION_BASED_UNIT\s*\(\s*'INCH",
    "ft": r"CONVERSION_BASED_UNIT\s*\(\s*'F(OO|EE)T",
    "mm": r"CONVERSION_BASED_UNIT\s*\(\s*'MILLIMET",
    "cm": r"CONVERSION_BASED_UNIT\s*\(\s*'CENTIMET",
    "m": r"CONVERSION_BASED_UNIT\s*\(\s*'MET",
}
STEP_PREFIXES = {".MILLI.": "mm", ".CENTI.": "cm", "$": "m", ".MICRO.": "um"}
IGES_UNITS = {"IN": "in", "INCH": "in", "MM": "mm", "FT": "ft", "M": "m", "UM": "um", "CM": "cm"}


@dataclass(frozen=True)
class CadFile:
    """A file's content as OpenCASCADE can read it."""

    content: bytes
    format: str
    unit: str | None  # the one that it states


def read_cad(path: Path) -> CadFile:
    kind, text = cad_format(path) or "step", file_text(path).lstrip("\n")
    if not re.search(SIGNATURES[kind], text[:5000]):
        raise RomashkaError(f"it does not begin as a {kind.upper()} file does. Save it again as STEP (AP214 or AP242).")
    if not re.search(ENDINGS[kind], text if kind == "step" else text[-5000:].rstrip()):
        raise RomashkaError(f"the {kind.upper()} file is cut short. Copy or save it again.")
    if kind == "step":
        return CadFile(text.strip().encode(), kind, _step_unit(text))
    # IGES counts columns, so a letter must stay one byte.
    return CadFile(text.encode("ascii", "replace"), kind, _iges_unit(text) if kind == "iges" else None)


def load_cad(file: CadFile, scale: float = 1.0) -> None:
    """Make the file the current model, in millimetres if it states its unit, and then `scale` times larger."""
    gmsh.clear()
    # OpenCASCADE remembers the last unit that it was told, but cannot be told one before its STEP reader has started.
    gmsh.option.setString("Geometry.OCCTargetUnit", "MM" if file.format == "step" else "")
    gmsh.option.setNumber("Geometry.OCCScaling", scale)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"wheel.{file.format}"
        path.write_bytes(file.content)
        try:
            gmsh.model.occ.importShapes(str(path))
            gmsh.model.occ.synchronize()
        except Exception as error:
            raise RomashkaError(f"the {file.format.upper()} file is damaged. Save it again as STEP.") from error
        finally:
            gmsh.option.setNumber("Geometry.OCCScaling", 1.0)
    if not entity_tags(2):
        raise RomashkaError(
            "it holds no solids and no surfaces. Save the wheel as a solid, in one file: not as a drawing, as facets, "
            "or as an assembly that refers to other files."
        )


def _step_unit(text: str) -> str | None:
    for unit, pattern in STEP_UNITS.items():
        if re.search(pattern, text, re.IGNORECASE):
            return unit
    prefixes = re.findall(r"SI_UNIT\s*\(\s*(\S+?)\s*,\s*\.METRE\.", text)
    return STEP_PREFIXES.get(max(prefixes, key=prefixes.count)) if prefixes else None


def _iges_unit(text: str) -> str | None:
    header = "".join(line[:72].rstrip() for line in text[:20000].splitlines() if line[72:73] == "G")
    match = re.search(rf",\s*\d+\s*,\s*\dH({'|'.join(IGES_UNITS)})\s*,", header, re.IGNORECASE)
    return IGES_UNITS[match[1].upper()] if match else None
