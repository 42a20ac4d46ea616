"""Modes as an engineer counts them: by nodal diameters, each double mode once, followed over the speeds."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ...fem.modal.spectrum import Spectrum, in_hertz
from ...geometry.wheel_mesh import WheelMesh
from ...inputs.arrays import Floats
from ..impeller.wheel import Wheel
from .harmonics import Rings, fold
from .kinds import Anatomy
from .plan import Plan

USUAL_DIAMETERS = 6  # listed for a part with no blades, beside those that are excited
DRIVEN_SHARE = 0.1  # of a mixed mode, for a wave to drive it
TWINS_WITHIN = 0.02  # of their frequency


@dataclass(frozen=True, eq=False)
class Stage:
    """A run of speeds over which the bore stays held, or stays free."""

    speeds: Floats
    is_held: bool
    reference: int  # the speed nearest the rated one, at which modes are numbered and their shapes taken


@dataclass(frozen=True, eq=False)
class Branch:
    """One curve of a Campbell diagram. On a whole wheel a double mode has two members, a little apart."""

    stage: Stage
    wave: int  # of the sector's ties
    diameters: int
    driven: frozenset[int]  # every nodal diameter that it holds a fair share of
    kind: str
    squares: Floats  # (members, speeds): of the angular frequency
    shapes: NDArray  # (members, nodes, 3), of unit modal mass over the mesh
    error: float  # the share by which the mesh is likely to make its frequency too high
    number: int = 0  # from 1, among the modes of its nodal diameter

    @property
    def hertz(self) -> Floats:
        return in_hertz(self.squares.mean(axis=0))

    @property
    def frequency(self) -> float:
        """In hertz, at the stage's reference speed."""
        return float(self.hertz[self.stage.reference])

    def squares_at(self, speed: float) -> Floats:
        """Both stiffening and softening go with the square of the speed, so this is all but exact."""
        return np.array([np.interp(speed**2, self.stage.speeds**2, member) for member in self.squares])


class Symmetry:
    """How a wheel repeats, and so which waves hold which nodal diameters."""

    def __init__(self, wheel: Wheel, mesh: WheelMesh, plan: Plan) -> None:
        self.sectors, self._orders, self.anatomy = mesh.sectors, plan.orders, Anatomy(mesh)
        findings = getattr(wheel.design, "findings", None)
        is_revolved = bool(findings and findings.axisymmetric)
        self._rings = Rings(mesh) if is_revolved or mesh.sectors == 1 else None
        self.repeats: int | None = None if is_revolved else mesh.sectors
        if self._rings and not is_revolved:
            stated = wheel.impeller.blade_count if wheel.impeller else plan.settings.blade_count
            self.repeats = stated or self._rings.blade_count()

    @property
    def is_labelled_by_ties(self) -> bool:
        return self._rings is None

    @property
    def listed(self) -> list[int]:
        if self.repeats:
            return list(range(self.repeats // 2 + 1))
        return sorted({*range(USUAL_DIAMETERS + 1), *self._orders})

    def driven_by(self, order: int) -> int:
        return int(fold(order, self.repeats))

    def wave_of(self, diameters: int) -> int:
        return int(fold(diameters, self.sectors))

    def is_double(self, diameters: int) -> bool:
        return diameters > 0 and 2 * diameters != self.repeats

    def branches(self, spectrum: Spectrum, wave: int, stage: Stage) -> list[Branch]:
        branches: list[Branch] = []
        latest: dict[int, int] = {}
        for squares, shape, error in zip(spectrum.squares, spectrum.shapes, spectrum.errors, strict=True):
            branch = self._branch(stage, wave, squares, shape, float(error))
            place = latest.pop(branch.diameters, None)
            if place is not None and _are_twins(branches[place], branch):
                branches[place] = _merged(branches[place], branch)
                continue
            if np.isrealobj(shape) and self.is_double(branch.diameters):
                latest[branch.diameters] = len(branches)
            branches.append(branch)
        return branches

    def _branch(self, stage: Stage, wave: int, squares: Floats, shape: NDArray, error: float) -> Branch:
        diameters, driven = wave, {wave}
        if self._rings:
            shares = self._rings.shares(shape, wave, self.repeats)
            diameters = int(shares.argmax())
            driven = {diameters, *np.flatnonzero(shares >= DRIVEN_SHARE).tolist()}
        kind = self.anatomy.kind(shape, diameters)
        stored = shape[None].astype(np.float32 if np.isrealobj(shape) else np.complex64)
        return Branch(stage, wave, diameters, frozenset(driven), kind, squares[None], stored, error)


def numbered(branches: Sequence[Branch]) -> list[Branch]:
    counts: Counter[int] = Counter()
    result = []
    for branch in sorted(branches, key=lambda one: (one.diameters, one.squares[:, one.stage.reference].mean())):
        counts[branch.diameters] += 1
        result.append(replace(branch, number=counts[branch.diameters]))
    return result


def _are_twins(first: Branch, second: Branch) -> bool:
    return second.frequency <= (1 + TWINS_WITHIN) * first.frequency


def _merged(first: Branch, second: Branch) -> Branch:
    squares, shapes = np.concatenate([first.squares, second.squares]), np.concatenate([first.shapes, second.shapes])
    return replace(first, driven=first.driven | second.driven, squares=squares, shapes=shapes)
