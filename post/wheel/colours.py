"""The banded colour scale that the pictures and the viewer share."""

from dataclasses import dataclass

import numpy as np

from ...inputs.arrays import Floats

MOST_BANDS = 14
ROUND_STEPS = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)
OFF_SCALE = (0.85, 0.35, 0.85)  # a singular edge, in a colour that no band has


@dataclass(frozen=True, eq=False)
class ColourScale:
    """Equal bands between round levels."""

    levels: Floats  # (bands + 1,), ascending
    colours: Floats  # (bands, 3), from 0 to 1

    def labels(self) -> list[str]:
        return [f"{level:.6g}".replace("-", "−") for level in self.levels]


def colour_scale(low: float, high: float) -> ColourScale:
    """The narrowest round scale that holds both values, so that the highest falls in the top band."""
    from matplotlib import colormaps

    if high - low <= 1e-6 * max(abs(low), abs(high)):  # a wheel at rest, or a uniform field
        high = low + (abs(low) or 1.0)
    rough_step = (high - low) / MOST_BANDS
    decade = 10 ** np.floor(np.log10(rough_step))
    step = next(decade * step for step in ROUND_STEPS if decade * step >= rough_step * (1 - 1e-9))
    levels = step * np.arange(int(np.floor(low / step + 1e-9)), int(np.ceil(high / step - 1e-9)) + 1)
    # Both ends of the map are nearly black, which would hide the shading.
    return ColourScale(levels, colormaps["turbo"](np.linspace(0.08, 0.93, len(levels) - 1))[:, :3])
