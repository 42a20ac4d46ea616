"""How a scalar map is shown, alike in pictures, the 3D view and the window."""

from collections.abc import Sequence

import numpy as np

from ...core.arrays import Floats
from ...geometry.solid import Point
from ...mechanics.fields import (
    DISPLACEMENT,
    MAX_SAFETY_FACTOR,
    PLASTIC_STRAIN,
    SAFETY_FACTOR,
    SCALAR_MAPS,
    VON_MISES,
    WheelFields,
)
from .style import ColourScale, colour_scale, figure, safety_scale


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
    # Extrapolation to the nodes undershoots at the edge of the plastic zone.
    return values.clip(0) if name == PLASTIC_STRAIN else values


def value_words(name: str, value: float) -> str:
    is_capped = name == SAFETY_FACTOR and value >= 0.999 * MAX_SAFETY_FACTOR
    return f"{'over ' * is_capped}{figure(value)} {SCALAR_MAPS[name].unit}".strip()


def extreme_words(name: str, fields: WheelFields) -> str:
    """Such as "peak 614 MPa"."""
    kind = {VON_MISES: "peak", PLASTIC_STRAIN: "peak", SAFETY_FACTOR: "least"}.get(name, "largest")
    return f"{kind} {value_words(name, fields.extreme(name).value)}"


def peak_mark(name: str, fields: WheelFields) -> tuple[Point, str]:
    """Where the ring goes, and its label. A stress component's own extreme may lie on a singular edge."""
    labels = {SAFETY_FACTOR: "Least safety factor", PLASTIC_STRAIN: "Peak plastic strain", DISPLACEMENT: "Largest"}
    marked = name if name in labels else VON_MISES
    extreme = fields.extreme(marked)
    return extreme.point, f"{labels.get(name, 'Peak von Mises')} {value_words(marked, extreme.value)}"
