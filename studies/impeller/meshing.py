"""The [mesh] table of a wheel's case."""

from typing import Annotated

from pydantic import Field

from ...fem.limits import MOST_UNKNOWNS
from ...inputs.quantities import Length, Positive, Seconds, Share
from ...inputs.section import Section


class Meshing(Section):
    """How well the peak stress is to be known, and what that may cost."""

    tolerance: Annotated[Share, Field(ge=0.002, le=0.2)] = 0.02
    """Refine until the peak is known to this share of itself."""
    refine: bool = True
    """False solves one quick mesh, with a wide error bar."""
    scale: Annotated[float, Field(ge=0.1, le=3)] = 1.0
    """Multiplies every element size of the first mesh."""
    max_unknowns: Annotated[int, Field(ge=1000, le=MOST_UNKNOWNS)] = 1_500_000
    """No refined mesh larger than this is solved."""
    max_time: Annotated[Seconds, Positive] = 300.0
    """For each variant: no refinement is begun that is likely to end later than this."""
    set_distance: Annotated[Length, Positive] | None = None
    """How far from a singular edge the stress is read; half the wall's thickness when left out."""
