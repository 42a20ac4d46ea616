"""The [damage] table of a wheel's case."""

from dataclasses import replace
from math import radians
from typing import Annotated, Self

from pydantic import model_validator

from ...core.errors import RomashkaError
from ...geometry.daisy.options import Discs
from ...inputs.case.quantities import Angle, Length, NotNegative, Positive, Share
from ...inputs.case.section import Section
from ..impeller.case import Variant

MARGIN, LEAST_MARGIN = 0.004, 0.002  # of the outer diameter, and in metres
MAX_LEAN = radians(75)


class Damage(Section):
    """A crack or a torn piece at the rim. Of several, give a band that would hold them all in one panel."""

    depth: Annotated[Length, Positive]
    """How far it reaches in from the outer diameter, along the radius."""
    disc: Discs = "both"
    """Where it is. Only that disc is cut."""
    width: Annotated[Length, NotNegative] = 0.0
    """Along the rim; 0 mm for a crack."""
    place: Share | None = None
    """Of its middle at the rim, from one blade's trailing edge (0 %) to the next (100 %), in the sense of rotation.
    When left out, it is taken to follow the blades down the middle of its panel."""
    lean: Angle | None = None
    """Of its course from the radius, positive if it slants inward as backswept blades do. It needs `place`, and is
    then 0 by default."""
    margin: Annotated[Length, NotNegative] | None = None
    """Sound metal that the cut takes round it. By default 0.4 % of the outer diameter, and at least 2 mm."""

    @model_validator(mode="after")
    def _check_course(self) -> Self:
        if not 0 <= (self.place or 0.0) <= 1:
            raise RomashkaError('place is a share of the pitch from 0 to 1; for a percentage write it as "35 %".')
        if self.lean is not None and self.place is None:
            raise RomashkaError("lean needs place; add it.")
        if abs(self.lean or 0.0) > MAX_LEAN:
            raise RomashkaError("lean is measured from the radius, and may be up to 75 deg either way.")
        return self

    def margin_on(self, diameter: float) -> float:
        return max(round(MARGIN * diameter, 4), LEAST_MARGIN) if self.margin is None else self.margin


class _Holder(Section):
    damage: Damage


def read_damage(variant: Variant) -> Damage:
    if variant.case.damage is None:
        raise RomashkaError(
            f"{variant.document.name}: there is no damage to repair. Add a table [damage] with a line such as "
            'depth = "20 mm", or use --set "damage.depth=20 mm".'
        )
    return replace(variant.document, table={"damage": variant.case.damage}).parse(_Holder).damage
