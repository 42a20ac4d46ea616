"""Choosing the net's inputs and penalty, and measuring its accuracy on recordings that had no say in either."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...core.errors import RomashkaError
from .features import FEATURE_SETS, names_in_set
from .network import Example, Network, fit_network

PENALTIES = (0.3, 0.03, 0.003)
FOLDS = 5
MAX_FOLDS = 10
MAX_KINDS = 50


@dataclass(frozen=True)
class Recipe:
    """The settings that are chosen from the training recordings."""

    feature_set: str
    penalty: float

    def fit(self, examples: Sequence[Example]) -> Network:
        return fit_network(examples, names_in_set(common_features(examples), self.feature_set), self.penalty)


def common_features(examples: Sequence[Example]) -> list[str]:
    return [name for name in examples[0].features if all(name in example.features for example in examples)]


def require_trainable(examples: Sequence[Example]) -> None:
    counts = Counter(example.kind for example in examples)
    if len(counts) > MAX_KINDS:
        raise RomashkaError(f"there are {len(counts)} different labels; the limit is {MAX_KINDS}. Merge similar ones.")
    if not _has_repeats(examples):
        found = ", ".join(f"{count} of '{kind}'" for kind, count in counts.items()) or "none"
        raise RomashkaError(
            f"training needs at least two labels with two sound recordings each, and found {found}. "
            "Tell the recordings of one label apart in a 'record' or 'repetition' column."
        )


def assign_folds(examples: Sequence[Example]) -> list[int]:
    """Whole repetitions where there are several; otherwise whole recordings, each kind dealt evenly."""
    repetitions = list(dict.fromkeys(example.repetition for example in examples))
    if len(repetitions) > 1:
        return [repetitions.index(example.repetition) % MAX_FOLDS for example in examples]
    by_kind = sorted(range(len(examples)), key=lambda index: examples[index].kind)
    return (np.argsort(by_kind) % FOLDS).tolist()


def choose_recipe(examples: Sequence[Example]) -> Recipe:
    """The lowest cross-validated Brier score; unlike the log loss, one wrong label cannot dominate it."""
    if not _has_repeats(examples):
        return Recipe("all", PENALTIES[1])
    recipes = [Recipe(feature_set, penalty) for feature_set in FEATURE_SETS for penalty in PENALTIES]
    return min(recipes, key=lambda recipe: _brier_score(examples, recipe))


def cross_validate(examples: Sequence[Example], on_fold: Callable[[int, int], None]) -> list[dict[str, float]]:
    """Each recording's outputs from a net whose weights and settings come from the other folds alone."""
    found: list[dict[str, float]] = [{} for _ in examples]
    splits = list(_splits(examples))
    for number, (training, held_out) in enumerate(splits, start=1):
        on_fold(number, len(splits))
        network = choose_recipe(training).fit(training)
        for index in held_out:
            found[index] = network.outputs(examples[index].features)
    return found


def likeliest(outputs: dict[str, float]) -> str:
    return max(outputs, key=outputs.__getitem__)


def _has_repeats(examples: Sequence[Example]) -> bool:
    return sum(count >= 2 for count in Counter(example.kind for example in examples).values()) >= 2


def _splits(examples: Sequence[Example]) -> Iterator[tuple[list[Example], list[int]]]:
    """Training recordings and held-out places. All are cut to the features that every recording has."""
    folds, shared = assign_folds(examples), common_features(examples)
    cut = [Example({name: one.features[name] for name in shared}, one.kind, one.repetition) for one in examples]
    for fold in sorted(set(folds)):
        training = [example for example, own in zip(cut, folds, strict=True) if own != fold]
        yield training, [index for index, own in enumerate(folds) if own == fold]


def _brier_score(examples: Sequence[Example], recipe: Recipe) -> float:
    score = 0.0
    for training, held_out in _splits(examples):
        network = recipe.fit(training)
        for example in (examples[index] for index in held_out):
            outputs = network.outputs(example.features)
            score += 1 - 2 * outputs.get(example.kind, 0.0) + sum(share**2 for share in outputs.values())
    return score
