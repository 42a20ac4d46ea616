"""Fitting a daisy cut between the blades."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from ...core.errors import RomashkaError
from ..lengths import limit_text, millimetres, round_down
from .options import Daisy
from .scallop import DaisyCut
from .strip import Strip

# All are shares of the outer diameter.
MAX_DEPTH, MIN_DEPTH = 0.1, 0.001
MIN_ROOT_RADIUS, MAX_ROOT_RADIUS = 0.008, 0.15
LAND = 0.005  # the strip of disc left between the cut and a fillet

STEEPEST = 0.6  # the cosine of a disc's slope from the radial plane, where a cut along the axis may go


@dataclass(frozen=True)
class Rim:
    """The room that a wheel has for a cut."""

    diameter: float
    # From a depth and a root radius, the cut in each panel of one pitch; none if it does not fit.
    cuts: Callable[[float, float], tuple[DaisyCut, ...]]
    footprints: tuple[Strip, ...] = ()  # of that pitch's blades, where the cuts are fitted between such strips

    @property
    def allowed_depth(self) -> float:
        return MAX_DEPTH * self.diameter * (1 + 1e-4)  # 75 mm is allowed on a wheel of 749.99 mm

    @property
    def smallest_root(self) -> float:
        return MIN_ROOT_RADIUS * self.diameter

    def takes(self, depth: float) -> bool:
        return depth <= self.allowed_depth and bool(self.cuts(depth, self.smallest_root))

    @cached_property
    def deepest(self) -> float:
        """Zero if there is no room for any cut."""
        shallowest = MIN_DEPTH * self.diameter
        return _largest(self.takes, shallowest, self.allowed_depth) if self.takes(shallowest) else 0.0

    def widest_root(self, depth: float) -> float:
        return _largest(lambda root: bool(self.cuts(depth, root)), self.smallest_root, MAX_ROOT_RADIUS * self.diameter)

    def usual_root(self, depth: float) -> float:
        return max(round_down(self.widest_root(depth)), self.smallest_root)


def fit_cuts(daisy: Daisy, rim: Rim) -> tuple[DaisyCut, ...]:
    """Each is centred in its panel. One that would touch a blade or its fillet is refused with the limit."""
    _check_depth(daisy, rim)
    root = daisy.root_radius or rim.usual_root(daisy.depth)
    cuts = rim.cuts(daisy.depth, root)
    if not (cuts and 0.999 * rim.smallest_root <= root <= 1.001 * MAX_ROOT_RADIUS * rim.diameter):
        raise RomashkaError(
            f"geometry.daisy.root_radius = {millimetres(root)} does not fit between the blades. At this depth it may "
            f"be from {millimetres(rim.smallest_root)} to {limit_text(rim.widest_root(daisy.depth))}; leave it out to "
            "get the largest."
        )
    return tuple(replace(cut, discs=daisy.discs) for cut in cuts)


def _check_depth(daisy: Daisy, rim: Rim) -> None:
    asked, shallowest = f"geometry.daisy.depth = {millimetres(daisy.depth)}", MIN_DEPTH * rim.diameter
    if daisy.depth < shallowest:
        raise RomashkaError(f"{asked} is too shallow to model. Give at least {millimetres(shallowest)}, or 0 mm.")
    if rim.takes(daisy.depth):
        return
    if not (deepest := rim.deepest):
        raise RomashkaError(
            f"{asked}: the blades and their fillets leave no room for a cut at the rim. "
            "Use fewer blades or smaller fillets."
        )
    is_tenth = deepest == rim.allowed_depth
    cause = "a tenth of the outer diameter" if is_tenth else "clear of the blades, fillets and bends"
    raise RomashkaError(f"{asked} is too deep. The cut can go to a depth of {limit_text(deepest)}, {cause}.")


def _largest(fits: Callable[[float], bool], low: float, high: float) -> float:
    if fits(high):
        return high
    for _ in range(13):
        middle = (low + high) / 2
        low, high = (middle, high) if fits(middle) else (low, middle)
    return low
