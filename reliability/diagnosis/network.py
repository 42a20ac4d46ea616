"""A neural net with one hidden layer and one output per kind of damage, held as plain numbers."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import softmax

from ...core.arrays import Floats
from .features import Features, as_matrix

HIDDEN_NEURONS = 24
MAX_ITERATIONS = 300
# The windows of one recording are near copies, so a long recording must not outvote the others.
MAX_TRAINING_WINDOWS = 6


@dataclass(frozen=True)
class Example:
    """A labelled recording. Those of one repetition are left out together when accuracy is measured."""

    features: Features
    kind: str
    repetition: str | None = None


@dataclass(frozen=True)
class Network:
    """outputs = softmax(tanh(x W1 + b1) W2 + b2), with the inputs' scaling folded into W1 and b1."""

    inputs: tuple[str, ...]
    kinds: tuple[str, ...]
    hidden_weights: Floats
    hidden_biases: Floats
    output_weights: Floats
    output_biases: Floats

    def outputs(self, features: Features) -> dict[str, float]:
        """The source's D_m of one recording: each kind's output, averaged over the windows. They sum to one."""
        hidden = np.tanh(as_matrix(features, self.inputs) @ self.hidden_weights + self.hidden_biases)
        shares = softmax(hidden @ self.output_weights + self.output_biases, axis=1).mean(axis=0)
        return dict(zip(self.kinds, shares.tolist(), strict=True))


def spread_of(rows: Floats) -> Floats:
    """Each column's deviation, but no less than an instrument resolves, so that a constant input stays harmless."""
    return np.maximum(rows.std(axis=0), 1e-3 * np.maximum(1, np.abs(rows.mean(axis=0))))


def fit_network(examples: Sequence[Example], inputs: Sequence[str], penalty: float) -> Network:
    """Minimise the recordings' cross-entropy plus `penalty` times half the squared weights. Seeded."""
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.neural_network import MLPClassifier

    kinds = sorted({example.kind for example in examples})
    blocks = [_thinned(as_matrix(example.features, inputs)) for example in examples]
    rows = np.vstack(blocks)
    targets = np.repeat([kinds.index(example.kind) for example in examples], [len(block) for block in blocks])
    centre, spread = rows.mean(axis=0), spread_of(rows)
    net = MLPClassifier(
        (HIDDEN_NEURONS,),
        activation="tanh",
        solver="lbfgs",
        alpha=penalty * len(rows) / len(examples),
        max_iter=MAX_ITERATIONS,
        random_state=0,
    )
    with warnings.catch_warnings():
        # The cap on iterations is part of the recipe that cross-validation judges.
        warnings.simplefilter("ignore", ConvergenceWarning)
        net.fit((rows - centre) / spread, targets)
    (first, second), (first_bias, second_bias) = net.coefs_, net.intercepts_
    if len(kinds) <= 2:
        # scikit-learn gives two classes one logistic output, which equals a softmax against zero.
        second = np.hstack([np.zeros_like(second), second])[:, -len(kinds) :]
        second_bias = np.append(0.0, second_bias)[-len(kinds) :]
    first = first / spread[:, None]
    return Network(tuple(inputs), tuple(kinds), first, first_bias - centre @ first, second, second_bias)


def _thinned(rows: Floats) -> Floats:
    return rows[np.linspace(0, len(rows) - 1, min(len(rows), MAX_TRAINING_WINDOWS)).round().astype(int)]
