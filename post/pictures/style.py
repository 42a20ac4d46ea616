"""The look that the pictures and the viewer share: the banded colour scale and the lettering."""

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats

MAX_BANDS = 14
ROUND_STEPS = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)
SAFETY_LEVELS = (0, 0.75, 1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 5, 7, 10, 15)
OFF_SCALE = (0.85, 0.35, 0.85)  # a singular edge, in a colour that no band has
INK = (28, 35, 45)
GREY = (95, 105, 118)


@dataclass(frozen=True, eq=False)
class ColourScale:
    """Bands between round levels."""

    levels: Floats  # (bands + 1,), ascending
    colours: Floats  # (bands, 3), from 0 to 1
    is_safety_factor: bool = False  # then its last band holds all higher values too

    def labels(self) -> list[str]:
        labels = [f"{level:.6g}".replace("-", "−") for level in self.levels]
        return [*labels[:-1], "≥" * self.is_safety_factor + labels[-1]]

    def shares(self, values: Floats) -> Floats:
        """From 0 to 1 along the colour bar, on which all bands are equally long."""
        values = np.minimum(values, self.levels[-1]) if self.is_safety_factor else values
        bands = np.searchsorted(self.levels[1:-1], values)
        return (bands + (values - self.levels[bands]) / np.diff(self.levels)[bands]) / len(self.colours)

    def for_interpolation(self, values: Floats) -> Floats:
        """It is a safety factor's inverse that varies as a stress does. Applied again, this gives the values back."""
        return 1 / values if self.is_safety_factor else values

    def misses(self, values: Floats) -> bool:
        """Whether any value lies off the scale."""
        low, high = self.shares(np.array([values.min(), values.max()]))
        return bool(low < -1e-4 or high > 1 + 1e-4)


def colour_scale(low: float, high: float) -> ColourScale:
    """The narrowest round scale that holds both values, so that the highest falls in the top band."""
    from matplotlib import colormaps

    if high - low <= 1e-6 * max(abs(low), abs(high)):  # a wheel at rest, or a uniform field
        high = low + (abs(low) or 1.0)
    rough_step = (high - low) / MAX_BANDS
    decade = 10 ** np.floor(np.log10(rough_step))
    step = next(decade * step for step in ROUND_STEPS if decade * step >= rough_step * (1 - 1e-9))
    levels = step * np.arange(int(np.floor(low / step + 1e-9)), int(np.ceil(high / step - 1e-9)) + 1)
    # Both ends of the map are nearly black, which would hide the shading.
    return ColourScale(levels, colormaps["turbo"](np.linspace(0.08, 0.93, len(levels) - 1))[:, :3])


def safety_scale(least: float) -> ColourScale:
    """Each band keeps its colour in every picture, so that red always means a factor near or below 1."""
    from matplotlib import colormaps

    colours = colormaps["turbo"](np.linspace(0.99, 0.08, len(SAFETY_LEVELS) - 1))[:, :3]
    first = min(int(np.searchsorted(SAFETY_LEVELS, least, side="right")) - 1, len(colours) - 2)
    return ColourScale(np.array(SAFETY_LEVELS[first:]), colours[first:], is_safety_factor=True)


def font_file(bold: bool = False) -> str:
    """The face that comes with matplotlib: it is on every machine, and has Cyrillic."""
    from matplotlib import get_data_path

    return f"{get_data_path()}/fonts/ttf/DejaVuSans{'-Bold' if bold else ''}.ttf"


def figure(value: float) -> str:
    """Three significant digits, without an exponent."""
    return f"{value:.0f}" if abs(value) >= 100 else np.format_float_positional(value, 3, fractional=False, trim="-")
