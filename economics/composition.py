"""A gas's composition as a key of a case file."""

from typing import Annotated

from pydantic import AfterValidator

from ..inputs.case.quantities import Share
from .gas import Gas


def _as_fractions(shares: dict[str, float]) -> dict[str, float]:
    return dict(Gas.of(shares).fractions)


# Mole fractions, or per cents, by component. `Gas.of` turns the checked table into a gas.
Composition = Annotated[dict[str, Share], AfterValidator(_as_fractions)]
