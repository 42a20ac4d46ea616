"""How a scalar map is shown, alike in pictures, the 3D view and the window."""

from collections.abc import Sequence

import numpy as np

from ...core.arrays import Floats
from ...mechanics.fields import MAX_SAFETY_FACTOR, PLASTIC_STRAIN, SAFETY_FACTOR, SCALAR_MAPS, VON_MISES, WheelFields
from .style import SAFETY_LEVELS, ColourScale, colour_scale, figure, safety_scale


def field_scale(name: str, shown: Sequence[WheelFields]) -> ColourScale:
    """One for all of them. Where the results leave singular edges out, so does the scale."""
    if name == SAFETY_FACTOR:
        return safety_scale(min(fields.extreme(name).value for fields in shown))
    if name in (VON_MISES, PLASTIC_STRAIN):
        return colour_scale(0, max(fields.extreme(name).value for fields in shown))
    values = np.concatenate([SCALAR_MAPS[name].values(fields) for fields in shown])
    return colour_scale(min(values.min(), 0), max(values.max(), 0))


def shown_values(name: str, fields: WheelFields) -> Floats:
    values = SCALAR_MAPS[name].values(fields)
    if name == PLASTIC_STRAIN:
        return values.clip(0)  # extrapolation to the nodes undershoots at the edge of the plastic zone
    return np.minimum(values, SAFETY_LEVELS[-1]) if name == SAFETY_FACTOR else values


def value_words(name: str, value: float) -> str:
    is_capped = name == SAFETY_FACTOR and value >= 0.999 * MAX_SAFETY_FACTOR
    return f"{'over ' * is_capped}{figure(value)} {SCALAR_MAPS[name].unit}".strip()


def extreme_words(name: str, fields: WheelFields) -> str:
    """Such as "peak 614 MPa"."""
    kind = {VON_MISES: "peak", PLASTIC_STRAIN: "peak", SAFETY_FACTOR: "least"}.get(name, "largest")
    return f"{kind} {value_words(name, fields.extreme(name).value)}"
