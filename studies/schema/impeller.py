"""The impeller case with the tables that its jobs check for themselves. These models only describe; nothing parses."""

from pydantic import ConfigDict

from ..impeller.case import ImpellerCase
from ..modes.case import Modes
from ..optimise.case import Optimisation
from ..repair.case import Damage
from ..spin_test.case import SpinTest
from ..sweep.case import SweepSettings


class Sweep(SweepSettings):
    """Every other key is a dotted case key with a list of values or a range."""

    model_config = ConfigDict(extra="allow")


class WholeImpellerCase(ImpellerCase):
    """A wheel, its materials and its loads."""

    modes: Modes | None = None  # pyright: ignore[reportIncompatibleVariableOverride]
    """The settings of `romashka modes`."""
    spin_test: SpinTest | None = None  # pyright: ignore[reportIncompatibleVariableOverride]
    """The tolerances of `romashka spin-test`."""
    damage: Damage | None = None  # pyright: ignore[reportIncompatibleVariableOverride]
    """The crack or the torn piece that `romashka repair` cuts out."""
    sweep: Sweep | None = None  # pyright: ignore[reportIncompatibleVariableOverride]
    """What `romashka sweep` varies: any dotted case key, with a list or a range {from, to, count or step, spacing}."""
    optimise: Optimisation | None = None  # pyright: ignore[reportIncompatibleVariableOverride]
    """The goal, bounds and limits of `romashka optimise`."""
