"""A wheel with twisted blades, with every dimension known."""

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import meridional
from ..blading.gas_path import GasPath
from ..daisy.scallop import DaisyCut, daisy_keys
from ..generated.blade_row import BladeRow
from ..generated.dimensions import Dimensions
from ..imported.placement import Placement
from ..sizing.method import Sizing
from .blades.strips import BladeShape
from .contour import Contour, Line
from .discs import Disc
from .parting import Parting


@dataclass(frozen=True, eq=False)
class TwistedImpeller(BladeRow):
    """Made by `design_twisted`. Its sector holds a full blade and the splitters anticlockwise from it."""

    dimensions: Dimensions  # with the defaults filled in
    outer_diameter: float
    bore_diameter: float
    fillet_radius: float
    blade_count: int
    blade_thickness: float  # the median along the full blade's root
    rim: Line
    tip: Contour  # the shroud's flow wall, or the line of an open wheel's blade tips
    discs: tuple[Disc, ...]  # the hub, and the shroud if there is one
    partings: tuple[Parting, ...]  # of each disc
    blades: tuple[BladeShape, ...]
    bare_blades: tuple[BladeShape, ...]  # with sharp roots
    gas_path: GasPath
    scallops: tuple[DaisyCut, ...] = ()  # one ahead of each blade
    full_wheel: bool = False
    warnings: tuple[str, ...] = ()
    assumed: tuple[str, ...] = ()  # the keys that neither the case nor a duty gave
    sizing: Sizing | None = None

    @property
    def hub(self) -> Disc:
        return self.discs[0]

    @property
    def shroud(self) -> Disc | None:
        return self.discs[1] if len(self.discs) > 1 else None

    @property
    def is_from_files(self) -> bool:
        return self.dimensions.blading is not None

    @property
    def placement(self) -> Placement:
        return self.gas_path.placement

    @property
    def is_closed(self) -> bool:
        return self.shroud is not None

    @property
    def splitter_count(self) -> int:
        return self.blade_count * (len(self.blades) - 1)

    @property
    def blade_volume(self) -> float:
        """Of all blades, without fillets."""
        return self.blade_count * sum(blade.volume for blade in self.bare_blades)

    @property
    def turns_anticlockwise(self) -> bool:
        """Seen from the inlet. An inducer points into the turn, and a backswept blade trails behind it."""
        angles = self.bare_blades[0].polar_angles(self.bare_blades[0].grid[:, -1])
        return bool(angles[len(angles) // 2] >= angles[0])

    @property
    def daisy(self) -> DaisyCut | None:
        return self.scallops[0] if self.scallops else None

    def parting(self, disc: Disc) -> Parting:
        return self.partings[self.discs.index(disc)]

    def disc_heights(self, name: str, radii: Floats) -> tuple[Floats, Floats]:
        """z of the lower and the upper side of the "hub" disc or the "shroud", near the rim."""
        disc = next(disc for disc in self.discs if disc.name == name)
        low, high = np.sort([contour.heights(radii) for contour in (disc.wall, disc.back)], axis=0)
        return low, high

    def blade_outline(self, index: int = 0) -> Floats:
        """A blade turned into the (r, z) plane, as a closed polygon."""
        grid = self.bare_blades[index].grid
        side = meridional(grid[len(grid) // 2 :])
        return np.vstack([side[:, 0], side[-1], side[::-1, -1], side[0, ::-1]])

    def as_dimensions(self) -> Dimensions:
        """The keys of a case that would give this wheel."""
        return self.dimensions.model_copy(update={"daisy": daisy_keys(self.daisy)})
