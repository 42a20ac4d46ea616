"""Bayesian optimisation over the unit cube. It knows nothing of wheels.

scikit-learn's Gaussian processes smooth the solved designs, and SciPy's differential evolution finds the place of the
greatest expected gain on them.

A solve is dear, so each is placed where the expected improvement is greatest (Jones, Schonlau and Welch, J. Global
Optim. 13, 1998).
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.optimize import differential_evolution
from scipy.spatial import KDTree
from scipy.stats.qmc import LatinHypercube

from ...core.arrays import Floats
from .surrogate import Score, Surrogate

WORTHWHILE = 0.25  # of the error bar: a lower expected gain has little chance of exceeding the bar
QUIET_ROUNDS = 2
MAX_DRAWS = 40  # Latin hypercubes, to find a first sample whose dimensions fit together
MAX_MISFITS = 6  # in the search for one design
HALVINGS = 6
FORBIDDEN = 1e12

Ending = Literal["settled", "budget"]


@dataclass(frozen=True)
class Problem:
    """`snap` rounds a place to drawable values, and `fits` says at little cost whether the wheel can be built there."""

    size: int
    snap: Callable[[Floats], Floats]
    fits: Callable[[Floats], bool]
    solve: Callable[[Sequence[Floats]], Sequence[Score | None]]


class Search:
    def __init__(self, problem: Problem, seed: int) -> None:
        self._problem, self._random = problem, np.random.default_rng(seed)
        self.places: list[Floats] = []
        self.scores: list[Score | None] = []
        self._probes: list[tuple[Floats, bool]] = []

    def run(self, start: Floats | None, budget: int, at_once: int) -> Ending:
        """A first sample, with `start` in it, and then rounds until no gain is worth a solve."""
        first = min(2 * self._problem.size + 2, max(budget // 2, 2))
        self._solve(self._sample(min(first + -first % at_once, budget), [] if start is None else [start]))
        quiet = 0
        while (room := min(at_once, budget - len(self.places))) > 0:
            if sum(score is not None for score in self.scores) < 2:
                places, is_worthwhile = self._sample(room, []), True
            else:
                places, is_worthwhile = self._propose(room)
            quiet = 0 if is_worthwhile else quiet + 1
            if not places or quiet >= QUIET_ROUNDS:
                return "settled"
            self._solve(places)
        return "budget"

    def ranking(self) -> list[int]:
        """The solved designs that keep the limits, the best first by their smoothed cost."""
        within = [index for index, score in enumerate(self.scores) if score and not score.violation]
        if len(within) < 2:
            return within
        costs = self._surrogate().cost.predict(np.array(self.places)[within])[0]
        return [within[index] for index in np.argsort(costs, kind="stable")]

    def _solve(self, places: list[Floats]) -> None:
        self.places += places
        self.scores += self._problem.solve(places)

    def _surrogate(self) -> Surrogate:
        solved = np.array([score is not None for score in self.scores])
        return Surrogate(np.array(self.places)[solved], [score for score in self.scores if score])

    def _sample(self, count: int, chosen: list[Floats]) -> list[Floats]:
        sampler = LatinHypercube(self._problem.size, rng=self._random)
        for _ in range(MAX_DRAWS):
            for place in map(self._problem.snap, sampler.random(max(count - len(chosen), 2))):
                if len(chosen) < count and self._is_new(place, chosen) and self._fits(place):
                    chosen.append(place)
        return chosen

    def _propose(self, count: int) -> tuple[list[Floats], bool]:
        """The next round, and whether it promises a gain that the error bar could show."""
        surrogate, chosen, is_worthwhile = self._surrogate(), [], False
        error = float(np.median([score.cost.error for score in self.scores if score]))
        for _ in range(count):
            if (place := self._most_promising(surrogate, chosen)) is None:
                break
            promise = np.exp(surrogate.log_promise(place[None])[0])
            is_worthwhile |= surrogate.best is None or promise > WORTHWHILE * error
            chosen.append(place)
            surrogate.assume(place)
        return chosen, bool(is_worthwhile)

    def _most_promising(self, surrogate: Surrogate, chosen: list[Floats]) -> Floats | None:
        candidates = []
        for _ in range(MAX_MISFITS):
            population = [
                place for place in map(self._problem.snap, self._evolve(surrogate)) if self._is_new(place, chosen)
            ]
            if not population:
                break
            if self._fits(population[0]):
                candidates.append(population[0])
                break
            candidates.append(self._edge_towards(population[0]))
        candidates = [place for place in candidates if self._is_new(place, chosen)] or self._sample(1, [])
        candidates = [place for place in candidates if self._is_new(place, chosen)]
        return candidates[int(surrogate.log_promise(np.array(candidates)).argmax())] if candidates else None

    def _evolve(self, surrogate: Surrogate) -> Floats:
        """The last population, the best first. Where the nearest known place is a misfit or a failure, none may go."""
        verdicts = {place.tobytes(): (place, fits) for place, fits in self._probes}
        verdicts |= {p.tobytes(): (p, score is not None) for p, score in zip(self.places, self.scores, strict=True)}
        known, usable = map(np.array, zip(*verdicts.values(), strict=True))
        nearest = KDTree(known)

        def loss(columns: Floats) -> Floats:
            places = np.clip(columns.T, 0, 1)
            return np.where(usable[nearest.query(places)[1]], -surrogate.log_promise(places), FORBIDDEN)

        # The box is widened and then clipped, because the best wheel often lies on its faces.
        box = [(-0.1, 1.1)] * self._problem.size
        options = {"maxiter": 60, "tol": 0, "atol": 0.02, "polish": False, "vectorized": True, "updating": "deferred"}
        found = differential_evolution(loss, box, rng=self._random, **options)  # pyright: ignore[reportArgumentType]
        return np.clip(found.population[np.argsort(found.population_energies, kind="stable")], 0, 1)

    def _edge_towards(self, misfit: Floats) -> Floats:
        """The last place that fits on the way from the nearest solved design."""
        solved = [place for place, score in zip(self.places, self.scores, strict=True) if score]
        inside = min(solved, key=lambda place: float(np.linalg.norm(place - misfit)))
        for _ in range(HALVINGS):
            middle = self._problem.snap((inside + misfit) / 2)
            inside, misfit = (middle, misfit) if self._fits(middle) else (inside, middle)
        return inside

    def _fits(self, place: Floats) -> bool:
        self._probes.append((place, self._problem.fits(place)))
        return self._probes[-1][1]

    def _is_new(self, place: Floats, chosen: Sequence[Floats]) -> bool:
        return not any(np.allclose(place, other, rtol=0, atol=1e-9) for other in (*self.places, *chosen))
