"""Modes as an engineer counts them: by nodal diameters, each double mode once, followed over the speeds."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Floats
from ...fem.modal.spectrum import Spectrum, in_hertz
from ...geometry.wheel import WheelMesh
from .classification import ModeClassifier
from .harmonics import CircumferentialHarmonics, aliased_diameters
from .settings import ModalSettings

USUAL_DIAMETERS = 6  # listed for a part with no blades, beside those that are excited
DRIVEN_SHARE = 0.1  # of a mixed mode, for a wave to drive it
DOUBLE_MODE_TOLERANCE = 0.02  # of their frequency


@dataclass(frozen=True, eq=False)
class SpeedInterval:
    """A run of speeds over which the bore stays held, or stays free."""

    speeds: Floats
    is_held: bool
    reference: int  # the speed nearest the rated one, at which modes are numbered and their shapes taken


@dataclass(frozen=True, eq=False)
class Branch:
    """One curve of a Campbell diagram. On a whole wheel a double mode has two members, a little apart."""

    interval: SpeedInterval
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
        return float(self.hertz[self.interval.reference])

    def squares_at(self, speed: float) -> Floats:
        """Both stiffening and softening go with the square of the speed, so this is all but exact."""
        return np.array([np.interp(speed**2, self.interval.speeds**2, member) for member in self.squares])


class Symmetry:
    """How a wheel repeats, and so which waves hold which nodal diameters."""

    def __init__(self, mesh: WheelMesh, settings: ModalSettings) -> None:
        self.sectors, self._orders, self.classifier = mesh.sectors, settings.orders, ModeClassifier(mesh)
        wheel, is_revolved = mesh.wheel, mesh.wheel.is_axisymmetric
        self._harmonics = CircumferentialHarmonics(mesh) if is_revolved or mesh.sectors == 1 else None
        self.repeats: int | None = None if is_revolved else mesh.sectors
        if self._harmonics and not is_revolved:
            stated = wheel.impeller.blade_count if wheel.impeller else settings.blade_count
            self.repeats = stated or self._harmonics.blade_count()

    @property
    def is_labelled_by_ties(self) -> bool:
        return self._harmonics is None

    @property
    def listed(self) -> list[int]:
        if self.repeats:
            return list(range(self.repeats // 2 + 1))
        return sorted({*range(USUAL_DIAMETERS + 1), *self._orders})

    def driven_by(self, order: int) -> int:
        return int(aliased_diameters(order, self.repeats))

    def wave_of(self, diameters: int) -> int:
        return int(aliased_diameters(diameters, self.sectors))

    def is_double(self, diameters: int) -> bool:
        return diameters > 0 and 2 * diameters != self.repeats

    def branches(self, spectrum: Spectrum, wave: int, interval: SpeedInterval) -> list[Branch]:
        branches: list[Branch] = []
        latest: dict[int, int] = {}
        for squares, shape, error in zip(spectrum.squares, spectrum.shapes, spectrum.errors, strict=True):
            branch = self._branch(interval, wave, squares, shape, float(error))
            place = latest.pop(branch.diameters, None)
            if place is not None and _are_one_double_mode(branches[place], branch):
                branches[place] = _merged(branches[place], branch)
                continue
            if np.isrealobj(shape) and self.is_double(branch.diameters):
                latest[branch.diameters] = len(branches)
            branches.append(branch)
        return branches

    def _branch(self, interval: SpeedInterval, wave: int, squares: Floats, shape: NDArray, error: float) -> Branch:
        diameters, driven = wave, {wave}
        if self._harmonics:
            shares = self._harmonics.shares(shape, wave, self.repeats)
            diameters = int(shares.argmax())
            driven = {diameters, *np.flatnonzero(shares >= DRIVEN_SHARE).tolist()}
        kind = self.classifier.kind(shape, diameters)
        stored = shape[None].astype(np.float32 if np.isrealobj(shape) else np.complex64)
        return Branch(interval, wave, diameters, frozenset(driven), kind, squares[None], stored, error)


def numbered(branches: Sequence[Branch]) -> list[Branch]:
    counts: Counter[int] = Counter()
    result = []
    for branch in sorted(branches, key=lambda one: (one.diameters, one.squares[:, one.interval.reference].mean())):
        counts[branch.diameters] += 1
        result.append(replace(branch, number=counts[branch.diameters]))
    return result


def _are_one_double_mode(first: Branch, second: Branch) -> bool:
    return second.frequency <= (1 + DOUBLE_MODE_TOLERANCE) * first.frequency


def _merged(first: Branch, second: Branch) -> Branch:
    squares, shapes = np.concatenate([first.squares, second.squares]), np.concatenate([first.shapes, second.shapes])
    return replace(first, driven=first.driven | second.driven, squares=squares, shapes=shapes)
