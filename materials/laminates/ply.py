"""One orthotropic ply: axis 1 along the fibres, 2 across them in the ply, 3 through it."""

from dataclasses import dataclass, replace

import numpy as np

from ...core.arrays import Floats
from ...core.errors import RomashkaError
from ..elasticity import Triple, orthotropic_compliance


@dataclass(frozen=True)
class Ply:
    """Normal values are in the order 1, 2, 3, and shear values and Poisson ratios in the order 12, 23, 13."""

    moduli: Triple
    shear_moduli: Triple
    poisson_ratios: Triple
    tensile_strengths: Triple
    compressive_strengths: Triple  # positive
    shear_strengths: Triple
    thermal_expansions: Triple | None = None

    def __post_init__(self) -> None:
        normal = self.compliance[:3, :3]
        scale = np.sqrt(np.diag(normal))
        if np.linalg.eigvalsh(normal / np.outer(scale, scale))[0] < 1e-6:
            raise RomashkaError(f"the ply's stiffness matrix is not positive definite: {self._cause()}")

    @property
    def compliance(self) -> Floats:
        return orthotropic_compliance(self.moduli, self.shear_moduli, self.poisson_ratios)

    def with_matrix_softened(self, stiffness_share: float, strength_share: float) -> "Ply":
        """The ply with a warm matrix, which governs everything but the fibres' modulus and tensile strength."""
        along, across, through = self.moduli
        pull_along, pull_across, pull_through = self.tensile_strengths
        return replace(
            self,
            moduli=(along, across * stiffness_share, through * stiffness_share),
            shear_moduli=_scaled(self.shear_moduli, stiffness_share),
            tensile_strengths=(pull_along, pull_across * strength_share, pull_through * strength_share),
            compressive_strengths=_scaled(self.compressive_strengths, strength_share),
            shear_strengths=_scaled(self.shear_strengths, strength_share),
        )

    def _cause(self) -> str:
        for (first, second), ratio in zip(((1, 2), (2, 3), (1, 3)), self.poisson_ratios, strict=True):
            limit = np.sqrt(self.moduli[first - 1] / self.moduli[second - 1])
            if abs(ratio) >= limit:
                return (
                    f"poisson_ratio_{first}{second} is {ratio:g}, and must be smaller than "
                    f"sqrt(youngs_modulus_{first} / youngs_modulus_{second}) = {limit:.3g}. "
                    "Check that the moduli are not swapped."
                )
        return "the three Poisson ratios together are too large for these moduli. Lower poisson_ratio_23 first."


def _scaled(values: Triple, share: float) -> Triple:
    return values[0] * share, values[1] * share, values[2] * share
