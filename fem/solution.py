"""What a solve gives back. On a sector, every sum is for that one sector."""

from dataclasses import dataclass

from ..core.arrays import Floats


@dataclass(frozen=True, eq=False)
class MassProperties:
    """Of the meshed body, without any surface mass."""

    volumes: Floats  # (elements,)
    mass: float
    centre: Floats  # (3,)
    polar_inertia: float  # about z


@dataclass(frozen=True)
class SolverStatistics:
    """What one load case cost."""

    unknowns: int
    iterations: int
    method: str  # "two-level", "three-level" or "direct"


@dataclass(frozen=True, eq=False)
class StaticSolution:
    """The answer to one load case. Tensors are in the order xx yy zz xy yz xz."""

    displacement: Floats  # (nodes, 3)
    # (nodes, 6): extrapolated from the Gauss points and averaged within a material group, across ties too.
    # Where groups meet, it is the side with the higher von Mises stress.
    stress: Floats
    von_mises: Floats  # (nodes,) of `stress`
    stress_jump: Floats  # (nodes,): highest less lowest von Mises stress among the elements that were averaged
    corner_stress: Floats  # (elements, 4, 6), not averaged; linear inside an element, so its mean is the centre's
    corner_strain: Floats  # (elements, 4, 6) likewise: the elastic part, with engineering shears
    reactions: Floats  # (nodes, 3): the force of fixed and held nodes on the body
    free_motions: int  # rigid motions that nothing holds
    relief: Floats  # (6,): the force, and the moment about the origin, that inertia supplied to balance the loads
    body: MassProperties
    statistics: SolverStatistics
