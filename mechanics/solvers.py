"""The two solvers of the static problem, and how far their answers lie apart."""

from dataclasses import dataclass
from typing import Literal

SolverKind = Literal["tuned", "scikit-fem"]
TUNED, SCIKIT_FEM = "tuned", "scikit-fem"
MAX_DIFFERENCE = 1e-3


@dataclass(frozen=True)
class Verification:
    """A first mesh, solved again by the other solver. A difference is the largest at any node, over the largest value.

    Both differences are None if that solver refused the mesh, and `refusal` then says why.
    """

    solver: str
    unknowns: int
    displacement_difference: float | None = None
    stress_difference: float | None = None
    refusal: str | None = None

    @property
    def difference(self) -> float | None:
        return None if self.refusal else max(self.displacement_difference or 0.0, self.stress_difference or 0.0)

    @property
    def warning(self) -> str | None:
        if self.difference is None:
            return f"the solve was not verified. {self.refusal}"
        if self.difference <= MAX_DIFFERENCE:
            return None
        return (
            f"the two solvers differ by {100 * self.difference:.2g} % on the first mesh, where they should agree "
            f"within {100 * MAX_DIFFERENCE:g} %. Do not act on this result; please report it with its input."
        )
