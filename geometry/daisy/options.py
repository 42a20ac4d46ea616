"""The keys of [geometry.daisy]."""

from typing import Annotated, Literal

from ...core.errors import RomashkaError
from ...inputs.case.quantities import Length, NotNegative, Positive
from ...inputs.case.section import Section

Discs = Literal["both", "shroud", "hub"]
DISC_WORDS: dict[str, str] = {"both": "both discs", "shroud": "the shroud", "hub": "the hub disc"}


class Daisy(Section):
    """A scallop milled out of the rim between every two blades."""

    depth: Annotated[Length, NotNegative] = 0.0
    """From the rim to the scallop's root, at most a tenth of the outer diameter; 0 mm leaves the rim whole."""
    root_radius: Annotated[Length, Positive] | None = None
    """Radius of the scallop's root. By default the largest that clears the blades' fillets."""
    discs: Discs = "both"
    """Which discs are cut."""


def cut_discs(discs: Discs, is_closed: bool, key: str = "geometry.daisy.discs") -> Discs:
    """Of an open wheel, "both" is its one disc."""
    if discs == "shroud" and not is_closed:
        raise RomashkaError(f'{key} = "shroud", but an open wheel has none. Leave the key out.')
    return discs if is_closed else "hub"
