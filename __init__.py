"""Stress, resonance, reliability and economics of centrifugal compressors for gas pipelines.

The names listed here are the public API. Everything in the sub-packages is private.
"""

from importlib import import_module
from typing import Any

from .inputs.errors import RomashkaError
from .inputs.version import VERSION as __version__

JOBS = (
    "size",
    "modes",
    "sweep",
    "optimise",
    "export",
    "fit",
    "residual_life",
    "overhaul",
    "diagnose",
    "risk",
    "invest",
    "emissions",
    "upgrade",
)
_HOMES = {name: f".studies.{name}.study" for name in JOBS} | {
    "run": ".studies.stress.study",
    "blocks": ".studies.systems.study",
    "tree": ".studies.systems.study",
    "examples": ".studies.examples",
    "view": ".post.wheel.viewer",
    "read_wheel": ".post.wheel.folder",
}

__all__ = ["RomashkaError", "__version__"]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'romashka' has no attribute '{name}'")
    return getattr(import_module(_HOMES[name], __name__), name)
