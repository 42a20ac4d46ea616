"""A trained model, and its file: plain JSON with a format number, which runs no code when it is read."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ...core.arrays import Floats
from ...core.errors import RomashkaError
from ...inputs.text import MEGABYTE, read_text
from .network import Network
from .novelty import Experience

MODEL_FORMAT = 1
CONTENT = "romashka diagnosis model"
MAX_MODEL_BYTES = 16 * MEGABYTE
MAX_RECORDINGS = 2000
MAX_NUMBER = 1e30


@dataclass(frozen=True)
class Model:
    """`severities` weigh each kind in DΣ; `accuracy` is the cross-validated share of recordings named rightly."""

    network: Network
    experience: Experience
    severities: Mapping[str, float]
    accuracy: float

    def as_json(self) -> str:
        net = self.network
        content = {
            "format": MODEL_FORMAT,
            "content": CONTENT,
            "accuracy": self.accuracy,
            "kinds": net.kinds,
            "severities": [self.severities[kind] for kind in net.kinds],
            "inputs": net.inputs,
            "hidden_weights": net.hidden_weights.tolist(),
            "hidden_biases": net.hidden_biases.tolist(),
            "output_weights": net.output_weights.tolist(),
            "output_biases": net.output_biases.tolist(),
            "features": self.experience.names,
            "training_recordings": self.experience.recordings.tolist(),
        }
        return json.dumps(content, ensure_ascii=False, allow_nan=False)


def read_model(path: Path) -> Model:
    text = read_text(path, MAX_MODEL_BYTES)
    cure = "name the model.json that training wrote, or train again"
    try:
        content = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise RomashkaError(f"{path}: this is not a diagnosis model; {cure}.") from error
    if not isinstance(content, dict) or content.get("content") != CONTENT:
        raise RomashkaError(f"{path}: this is not a diagnosis model; {cure}.")
    if content.get("format") != MODEL_FORMAT:
        raise RomashkaError(
            f"{path}: its format is {content.get('format')}, and this release reads format {MODEL_FORMAT}; "
            "install a later romashka."
        )
    try:
        return _model(content)
    except (KeyError, TypeError, ValueError, OverflowError) as error:
        raise RomashkaError(f"{path}: the model is damaged ({error}); {cure}.") from error


def _model(content: dict[str, Any]) -> Model:
    def names(key: str) -> tuple[str, ...]:
        found = content[key]
        if not isinstance(found, list) or not found or not all(isinstance(name, str) for name in found):
            raise ValueError(key)
        return tuple(found)

    def numbers(key: str, *shape: int, within: tuple[float, float] = (-MAX_NUMBER, MAX_NUMBER)) -> Floats:
        found = np.array(content[key], dtype=float)
        if found.shape != shape or not np.all((within[0] <= found) & (found <= within[1])):
            raise ValueError(key)
        return found

    kinds, inputs, features = names("kinds"), names("inputs"), names("features")
    hidden, recordings = len(content["hidden_biases"]), len(content["training_recordings"])
    if not set(inputs) <= set(features) or not 2 <= recordings <= MAX_RECORDINGS:
        raise ValueError("training_recordings")
    network = Network(
        inputs,
        kinds,
        numbers("hidden_weights", len(inputs), hidden),
        numbers("hidden_biases", hidden),
        numbers("output_weights", hidden, len(kinds)),
        numbers("output_biases", len(kinds)),
    )
    severities = dict(zip(kinds, numbers("severities", len(kinds), within=(0, 1)).tolist(), strict=True))
    experience = Experience(features, numbers("training_recordings", recordings, len(features)))
    return Model(network, experience, severities, float(numbers("accuracy", within=(0, 1))))
