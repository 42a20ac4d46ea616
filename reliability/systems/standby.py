"""Cold standby: a spare does not age until it is started, so the block's life is the sum of its members' lives."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from ...core.arrays import Floats
from ...core.errors import RomashkaError
from .draws import Draws
from .kernels import HIGH
from .lives import Ageing, Chances, Life
from .system import System

MAX_MEMBERS = 10
_CELL_COUNTS = (32, 64, 128, 256, 512, 1024, 2048, 4096)
_TOLERANCE = 1e-8
_NEGLIGIBLE_SURVIVAL = 1e-6
_HALVINGS_OF_FIRST_CELL = 40


@dataclass(frozen=True)
class ColdStandby(Life):
    """The first `running` members work, and the others are started in turn. One that fails to start is passed over."""

    members: tuple[System, ...]
    running: int
    start_probability: float

    def __post_init__(self) -> None:
        if len(self.members) > MAX_MEMBERS:
            raise RomashkaError(f"a standby block holds at most {MAX_MEMBERS} members; nest it in other blocks.")
        rates = [_constant_rates(member) for member in self.members]
        if self.running > 1 and (None in rates or rates.count(rates[0]) < len(rates)):
            raise RomashkaError(
                "with several members running, a cold standby is solved for equal members of constant rate only. "
                "Make them `like` one part, or use needs and of: hot spares give a lower, safe figure."
            )

    @property
    def is_timed(self) -> bool:
        return any(member.is_timed for member in self.members)

    @property
    def is_uncertain(self) -> bool:
        return any(member.is_uncertain for member in self.members)

    def chances(self, times: Floats, draws: Draws) -> Chances:
        each = [draws.only(number) for number in range(draws.count if self.is_uncertain else 1)]
        # With k equal members of constant rate running, the wait for each failure is one member's life over k.
        return Chances(*np.array([self._at(self.running * time, draw) for time in times for draw in each]).T)

    def _at(self, time: float, draws: Draws) -> Floats:
        """The error on a grid goes as the square of its step: extrapolate, and refine until that settles."""
        coarse, estimate = self._on_grid(time, _CELL_COUNTS[0], draws), np.full(2, -1.0)
        for cells in _CELL_COUNTS[1:]:
            fine = self._on_grid(time, cells, draws)
            previous, estimate = estimate, fine + (fine - coarse) / (((cells - 0.5) / (cells / 2 - 0.5)) ** 2 - 1)
            # An extrapolation is of the fourth order, so its error is about a fifteenth of its last change.
            if (abs(estimate - previous) <= 15 * _TOLERANCE * np.maximum(fine, (_NEGLIGIBLE_SURVIVAL, 0.0))).all():
                break
            coarse = fine
        rare = np.clip(estimate.min(), 0.0, 1.0)
        return np.where(np.arange(2) == estimate.argmin(), rare, 1 - rare)

    def _on_grid(self, time: float, cells: int, draws: Draws) -> Floats:
        """Round each life at random to a whole number of steps, keeping its mean, and convolve.

        The distribution of a life so rounded is the true one averaged over each cell.
        """
        points, weights, owners = _cell_rule(cells)
        first, *spares = (
            [np.bincount(owners, weights * side) for side in member.chances(points * time / (cells - 0.5), draws)]
            for member in self.members[self.running - 1 :]
        )
        survival, failure = first
        started = self.start_probability
        for spare_survival, spare_failure in spares:
            mass = np.where(failure < 0.5, np.diff(failure, prepend=0.0), -np.diff(survival, prepend=1.0))
            survival = survival + np.convolve(mass, started * spare_survival)[:cells]
            failure = np.convolve(mass, (1 - started) + started * spare_failure)[:cells]
        return np.array([survival[-1], failure[-1]])


@cache
def _cell_rule(cells: int) -> tuple[Floats, Floats, np.ndarray]:
    """Gauss points, weights and their cells. The first cell is graded, for a life that is short or starts steeply."""
    edges = np.concatenate([[0.0], 2.0 ** np.arange(-_HALVINGS_OF_FIRST_CELL, 0), np.arange(1, cells + 1)])
    points, weights = np.polynomial.legendre.leggauss(4)
    halves = np.diff(edges)[:, None] / 2
    points = (edges[:-1, None] + halves * (1 + points)).ravel()
    return points, (halves * weights).ravel(), points.astype(np.int64)


def _constant_rates(member: System) -> list[tuple[str, str]] | None:
    """What makes two members equal, if this one is a plain series of constant rates."""
    lives = [life for event in member.events if isinstance(life := event.life, Ageing) and life.is_constant]
    if len(lives) < len(member.events) or (member.diagram.nodes[2:, HIGH] != 1).any():
        return None
    return sorted((f"{life.rate:.11e}", life.factor.name if life.factor else "") for life in lives)
