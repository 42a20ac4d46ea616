"""A line of the validation page, and a section of it."""

import importlib
import pkgutil
from collections.abc import Callable
from dataclasses import dataclass

from . import groups


@dataclass(frozen=True)
class Row:
    case: str
    quantity: str
    reference: float
    value: float
    unit: str
    tolerance: float  # relative
    mesh: str = ""

    @property
    def error(self) -> float:
        return self.value / self.reference - 1

    @property
    def passes(self) -> bool:
        return bool(abs(self.error) <= self.tolerance)


@dataclass(frozen=True)
class Group:
    title: str
    position: int  # on the page
    text: str  # Markdown: the cases' data and sources
    cases: tuple[Callable[[], list[Row]], ...]  # each is one test


def group_names() -> list[str]:
    return [module.name for module in pkgutil.iter_modules(groups.__path__)]


def load_group(name: str) -> Group:
    return importlib.import_module(f"{groups.__name__}.{name}").GROUP
