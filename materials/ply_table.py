"""A [material.NAME.ply] table."""

from typing import Annotated, Self

from pydantic import AfterValidator, model_validator

from ..core.errors import RomashkaError
from ..inputs.case.quantities import Expansion, Modulus, Positive, Pressure
from ..inputs.case.section import Section
from .laminates.ply import Ply

MAX_EXPANSION = 1e-3  # 1/K, five times that of soft plastics


def plausible_expansion(expansion: float) -> float:
    if abs(expansion) > MAX_EXPANSION:
        raise RomashkaError(f'{expansion:g} 1/K is far more than any solid expands; steel has "12e-6 1/K".')
    return expansion


_Modulus = Annotated[Modulus, Positive]
_Strength = Annotated[Pressure, Positive]
_Expansion = Annotated[Expansion, AfterValidator(plausible_expansion)]


class PlyTable(Section):
    """One ply at 20 °C: axis 1 along the fibres, 2 across them, 3 through the ply. Strengths are positive."""

    youngs_modulus_1: _Modulus
    """Along the fibres."""
    youngs_modulus_2: _Modulus
    """Across the fibres."""
    youngs_modulus_3: _Modulus | None = None
    """Through the ply; as across the fibres when left out."""
    shear_modulus_12: _Modulus
    """In the ply's plane."""
    shear_modulus_13: _Modulus | None = None
    """As in the ply's plane when left out."""
    shear_modulus_23: _Modulus | None = None
    """E2 / (2 + 2 ν23) when left out."""
    poisson_ratio_12: float
    """The major ratio: contraction across the fibres over stretch along them."""
    poisson_ratio_13: float | None = None
    """As the major ratio when left out."""
    poisson_ratio_23: float = 0.4
    """Contraction through the ply over stretch across the fibres."""
    tensile_strength_1: _Strength
    """Along the fibres."""
    compressive_strength_1: _Strength
    """Along the fibres."""
    tensile_strength_2: _Strength
    """Across the fibres."""
    compressive_strength_2: _Strength
    """Across the fibres."""
    tensile_strength_3: _Strength | None = None
    """Through the ply; as across the fibres when left out, which flatters a woven fabric."""
    compressive_strength_3: _Strength | None = None
    """Through the ply; as across the fibres when left out."""
    shear_strength_12: _Strength
    """In the ply's plane."""
    shear_strength_13: _Strength | None = None
    """Between plies, along the fibres; as in the ply's plane when left out."""
    shear_strength_23: _Strength | None = None
    """Between plies, across the fibres; as along them when left out."""
    thermal_expansion_1: _Expansion | None = None
    """Along the fibres; needed only with a temperature in [load]."""
    thermal_expansion_2: _Expansion | None = None
    """Across the fibres."""
    thermal_expansion_3: _Expansion | None = None
    """Through the ply; as across the fibres when left out."""

    @model_validator(mode="after")
    def _check_stiffness(self) -> Self:
        if not -1 < self.poisson_ratio_23 < 1 and self.shear_modulus_23 is None:
            raise RomashkaError("the ply's stiffness matrix is not positive definite: keep poisson_ratio_23 within ±1.")
        self.as_ply()
        return self

    def as_ply(self) -> Ply:
        """The ply, taken as alike in all directions across the fibres where a value is left out."""
        across, shear = self.youngs_modulus_2, self.shear_modulus_12
        pull, push = self.tensile_strength_2, self.compressive_strength_2
        between = self.shear_strength_13 or self.shear_strength_12
        ratio_13 = self.poisson_ratio_12 if self.poisson_ratio_13 is None else self.poisson_ratio_13
        return Ply(
            moduli=(self.youngs_modulus_1, across, self.youngs_modulus_3 or across),
            shear_moduli=(
                shear,
                self.shear_modulus_23 or across / (2 + 2 * self.poisson_ratio_23),
                self.shear_modulus_13 or shear,
            ),
            poisson_ratios=(self.poisson_ratio_12, self.poisson_ratio_23, ratio_13),
            tensile_strengths=(self.tensile_strength_1, pull, self.tensile_strength_3 or pull),
            compressive_strengths=(self.compressive_strength_1, push, self.compressive_strength_3 or push),
            shear_strengths=(self.shear_strength_12, self.shear_strength_23 or between, between),
            thermal_expansions=self._expansions(),
        )

    def _expansions(self) -> tuple[float, float, float] | None:
        along, across, through = self.thermal_expansion_1, self.thermal_expansion_2, self.thermal_expansion_3
        if along is None and across is None and through is None:
            return None
        if along is None or across is None:
            raise RomashkaError("give both thermal_expansion_1 and thermal_expansion_2, or neither.")
        return along, across, across if through is None else through
