"""Hiding what came later, forecasting it, and scoring the methods against each other."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ...core.arrays import Flags, Floats
from .methods import Method
from .paths import MIN_READINGS, Fleet, Model, UnitPath

RECORD_CUTS = (0.5, 0.7)  # of a unit's record
LIFE_CUTS = (0.5, 0.7, 0.9)  # of a failed unit's record
FOLDS = 5
MAX_UNITS_SCORED = 200  # more would hardly sharpen the score
MAX_ERROR = 2.0  # times the true time; it stands for a forecast of "never"

Item = TypeVar("Item")
Learner = Callable[[Sequence[UnitPath]], tuple[Callable[[UnitPath], UnitPath], float]]


@dataclass(frozen=True, eq=False)
class Trial:
    """Given only `known`, when does the unit reach `level`?"""

    known: UnitPath
    level: float
    truth: float


@dataclass(frozen=True, eq=False)
class Round:
    """Trials, and a fleet to learn from that holds nothing of their answers."""

    fleet: Fleet
    trials: Sequence[Trial]
    noisy: bool


@dataclass(frozen=True, eq=False)
class Score:
    names: Sequence[str]
    truths: Floats  # remaining times
    errors: Floats  # forecast less truth
    covered: Flags

    @property
    def mean_error(self) -> float:
        return float(np.abs(self.errors).mean())


def rounds_on_records(fleet: Fleet) -> list[Round]:
    """With no failures to go by: cut all records short, and ask when each gets to its last reading or the limit."""
    rounds = []
    for cut in RECORD_CUTS:
        known, trials = [], []
        for path in fleet.running:
            crossing = path.crossing(fleet.limit)
            level, truth = (path.values[-1], path.age) if crossing is None else (fleet.limit, crossing)
            early = _cut(path, cut, truth)
            if len(early.times) >= MIN_READINGS:
                known.append(early)
                trials.append(Trial(early, level, truth))
        if trials:
            rounds.append(Round(Fleet(known, (), fleet.limit), _thinned(trials), noisy=True))
    return rounds


def rounds_on_failures(failed: Sequence[UnitPath], learn: Learner) -> list[Round]:
    """Leave out a part of the failed units in turn. `learn` gives the index and its limit from the others alone."""
    rounds, scored = [], {path.name for path in _thinned(failed)}
    for fold in range(min(FOLDS, len(failed)) if len(failed) > 1 else 0):
        others = [path for number, path in enumerate(failed) if number % FOLDS != fold]
        index, limit = learn(others)
        left_out = [index(path) for path in failed[fold::FOLDS] if path.name in scored]
        trials = [Trial(_cut(path, cut, path.age), limit, path.age) for path in left_out for cut in LIFE_CUTS]
        if trials := [trial for trial in trials if len(trial.known.times) >= MIN_READINGS]:
            rounds.append(Round(Fleet((), [index(path) for path in others], limit), trials, noisy=False))
    return rounds


def score(fit: Callable[[Fleet], Model], rounds: Sequence[Round], confidence: float) -> Score:
    rows, names = [], []
    for one in rounds:
        paths, levels = [trial.known for trial in one.trials], [trial.level for trial in one.trials]
        for trial, lives in zip(one.trials, fit(one.fleet).forecast(paths, levels, one.noisy), strict=True):
            low, high = lives.interval(confidence)
            error = min(lives.quantile(0.5) - trial.truth, MAX_ERROR * trial.truth)
            rows.append((trial.truth - trial.known.age, error, low <= trial.truth <= high))
            names.append(trial.known.name)
    truths, errors, covered = np.array(rows).T
    return Score(names, truths, errors, covered > 0)


def recommend(scores: Mapping[Method, Score]) -> Method:
    """The method with the least error, if its lead over the first is more than that lead's standard error."""
    first, best = next(iter(scores)), min(scores, key=lambda method: scores[method].mean_error)
    units = np.unique(scores[first].names, return_inverse=True)[1]
    leads = np.bincount(units, np.abs(scores[first].errors) - np.abs(scores[best].errors))
    return best if leads.mean() > leads.std() / np.sqrt(max(len(leads) - 1, 1)) else first


def _cut(path: UnitPath, share: float, end: float) -> UnitPath:
    return path.until(path.times[0] + share * (end - path.times[0]))


def _thinned(items: Sequence[Item]) -> Sequence[Item]:
    return items[:: -(-len(items) // MAX_UNITS_SCORED)]
