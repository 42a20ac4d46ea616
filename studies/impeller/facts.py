"""A wheel's main dimensions in words, or what was found in its file."""

from ...geometry.designs import Design
from ...geometry.generated.dimensions import Erosion
from ...geometry.imported.findings import ImportedWheel
from ...geometry.wheel import Wheel
from ...inputs.units import format_quantity

LENGTHS = ("outer_diameter", "eye_diameter", "bore_diameter", "outlet_width", "blade_thickness", "fillet_radius")
ANGLES = ("inlet_blade_angle", "outlet_blade_angle")
ASSUMED = " (assumed)"


def wheel_facts(wheel: Wheel) -> list[tuple[str, str]]:
    return wheel.design.findings.rows() if isinstance(wheel.design, ImportedWheel) else _design_facts(wheel.design)


def assumed_values(wheel: Design) -> dict[str, str]:
    """What the case leaves out of a drawing, by key."""
    keys, written = wheel.as_dimensions(), {}
    for key, value in keys.as_table().items():
        if key in wheel.assumed and isinstance(value, str) and value.endswith((" mm", " deg")):
            written[key] = _rounded(getattr(keys, key), value.endswith(" deg"))
        elif key in wheel.assumed:
            written[key] = str(value).lower()
    return written


def _design_facts(wheel: Design) -> list[tuple[str, str]]:
    keys, cut = wheel.as_dimensions(), wheel.daisy
    values = {key: getattr(keys, key) or getattr(wheel, key, None) for key in (*LENGTHS, *ANGLES)}
    texts = {key: _rounded(value, key in ANGLES) for key, value in values.items() if value is not None}
    texts["blade_count"] = str(wheel.blade_count) + f", and {wheel.splitter_count} splitters" * (
        wheel.splitter_count > 0
    )
    texts |= {"bore_diameter": "none"} if wheel.bore_diameter == 0 else {}
    texts |= {"kind": f"{keys.kind}, with twisted blades"} if keys.is_twisted else {}
    texts = assumed_values(wheel) | texts
    texts = {key: text + ASSUMED * (key in wheel.assumed) for key, text in texts.items()}
    kind = [("Wheel", texts.pop("kind"))] if keys.is_twisted else []
    angles = [texts.pop(key) for key in ANGLES] if texts.keys() >= set(ANGLES) else []
    return [
        *kind,
        *((_label(key), texts.pop(key)) for key in LENGTHS if key in texts),
        ("Blades", texts.pop("blade_count")),
        *([("Blade angles, inlet and outlet", ", ".join(angles))] if angles else []),
        *((_label(key), text) for key, text in texts.items()),
        ("Daisy cut", cut.words if cut else "none"),
        *([("Erosion", _erosion_words(keys.erosion))] if keys.erosion.wears else []),
        ("Model", "the full wheel" if wheel.full_wheel else f"one sector of {wheel.sectors}"),
    ]


def _erosion_words(erosion: Erosion) -> str:
    blades, discs = (format_quantity(depth, "mm") for depth in (erosion.on_blades, erosion.on_discs))
    return f"{blades} off each side of the blades, and {discs} off the discs"


def _rounded(value: float, is_angle: bool) -> str:
    return format_quantity(value, "°", 3).replace(" °", "°") if is_angle else format_quantity(value, "mm")


def _label(key: str) -> str:
    return key.replace("_", " ").capitalize()
