"""Stress, resonance, reliability and economics of centrifugal compressors for gas pipelines.

The names listed here are the public API. Everything in the sub-packages is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .core.errors import RomashkaError as RomashkaError
from .core.version import VERSION

if TYPE_CHECKING:
    from .geometry.wheel import Wheel as Wheel
    from .geometry.wheel import WheelMesh as WheelMesh
    from .inputs.tables.options import TableOptions as TableOptions
    from .materials.library import find_material as find_material
    from .materials.listing import list_materials as list_materials
    from .mechanics.loads.load import Load as Load
    from .mechanics.loads.support import Support as Support
    from .mechanics.modal_solution import ModalSolution as ModalSolution
    from .mechanics.modal_solving import solve_modes as solve_modes
    from .mechanics.plasticity.solution import SpinTestSolution as SpinTestSolution
    from .mechanics.plasticity.solving import solve_spin_test as solve_spin_test
    from .mechanics.solution import Peak as Peak
    from .mechanics.solution import Solution as Solution
    from .mechanics.solving import solve as solve
    from .mechanics.solving import solve_adaptive as solve_adaptive
    from .post.files.stored_fields import read_wheel as read_wheel
    from .post.pictures.solution import plot as plot
    from .post.viewer.opening import view as view
    from .studies.diagnose.result import DiagnoseResult as DiagnoseResult
    from .studies.diagnose.study import diagnose as diagnose
    from .studies.emissions.result import EmissionsResult as EmissionsResult
    from .studies.emissions.study import emissions as emissions
    from .studies.examples import examples as examples
    from .studies.export.result import ExportResult as ExportResult
    from .studies.export.study import export as export
    from .studies.fit.result import FitResult as FitResult
    from .studies.fit.study import fit as fit
    from .studies.groups.result import GroupedResult as GroupedResult
    from .studies.invest.result import InvestResult as InvestResult
    from .studies.invest.study import invest as invest
    from .studies.modes.result import ModesResult as ModesResult
    from .studies.modes.study import modes as modes
    from .studies.optimise.result import OptimiseResult as OptimiseResult
    from .studies.optimise.study import optimise as optimise
    from .studies.overhaul.result import OverhaulResult as OverhaulResult
    from .studies.overhaul.study import overhaul as overhaul
    from .studies.repair.result import RepairResult as RepairResult
    from .studies.repair.study import repair as repair
    from .studies.residual_life.result import ResidualLifeResult as ResidualLifeResult
    from .studies.residual_life.study import residual_life as residual_life
    from .studies.risk.result import RiskResult as RiskResult
    from .studies.risk.study import risk as risk
    from .studies.schema.study import schema as schema
    from .studies.size.result import SizeResult as SizeResult
    from .studies.size.study import size as size
    from .studies.spin_test.result import SpinTestResult as SpinTestResult
    from .studies.spin_test.study import spin_test as spin_test
    from .studies.stress.result import StressResult as StressResult
    from .studies.stress.study import run as run
    from .studies.sweep.result import SweepResult as SweepResult
    from .studies.sweep.study import sweep as sweep
    from .studies.systems.result import SystemResult as SystemResult
    from .studies.systems.study import blocks as blocks
    from .studies.systems.study import tree as tree
    from .studies.upgrade.result import UpgradeResult as UpgradeResult
    from .studies.upgrade.study import upgrade as upgrade

__version__ = VERSION

# Loaded on first use, so that a reliability script never pays for the finite elements.
_HOMES = {
    "Wheel": ".geometry.wheel",
    "WheelMesh": ".geometry.wheel",
    "Load": ".mechanics.loads.load",
    "Support": ".mechanics.loads.support",
    "find_material": ".materials.library",
    "solve": ".mechanics.solving",
    "solve_adaptive": ".mechanics.solving",
    "solve_modes": ".mechanics.modal_solving",
    "solve_spin_test": ".mechanics.plasticity.solving",
    "Solution": ".mechanics.solution",
    "Peak": ".mechanics.solution",
    "ModalSolution": ".mechanics.modal_solution",
    "SpinTestSolution": ".mechanics.plasticity.solution",
    "plot": ".post.pictures.solution",
    "size": ".studies.size.study",
    "run": ".studies.stress.study",
    "modes": ".studies.modes.study",
    "spin_test": ".studies.spin_test.study",
    "repair": ".studies.repair.study",
    "sweep": ".studies.sweep.study",
    "optimise": ".studies.optimise.study",
    "export": ".studies.export.study",
    "view": ".post.viewer.opening",
    "read_wheel": ".post.files.stored_fields",
    "blocks": ".studies.systems.study",
    "tree": ".studies.systems.study",
    "fit": ".studies.fit.study",
    "residual_life": ".studies.residual_life.study",
    "overhaul": ".studies.overhaul.study",
    "diagnose": ".studies.diagnose.study",
    "risk": ".studies.risk.study",
    "invest": ".studies.invest.study",
    "emissions": ".studies.emissions.study",
    "upgrade": ".studies.upgrade.study",
    "schema": ".studies.schema.study",
    "examples": ".studies.examples",
    "list_materials": ".materials.listing",
    "TableOptions": ".inputs.tables.options",
    "SizeResult": ".studies.size.result",
    "StressResult": ".studies.stress.result",
    "ModesResult": ".studies.modes.result",
    "SpinTestResult": ".studies.spin_test.result",
    "RepairResult": ".studies.repair.result",
    "SweepResult": ".studies.sweep.result",
    "OptimiseResult": ".studies.optimise.result",
    "ExportResult": ".studies.export.result",
    "SystemResult": ".studies.systems.result",
    "FitResult": ".studies.fit.result",
    "ResidualLifeResult": ".studies.residual_life.result",
    "OverhaulResult": ".studies.overhaul.result",
    "DiagnoseResult": ".studies.diagnose.result",
    "RiskResult": ".studies.risk.result",
    "GroupedResult": ".studies.groups.result",
    "InvestResult": ".studies.invest.result",
    "EmissionsResult": ".studies.emissions.result",
    "UpgradeResult": ".studies.upgrade.result",
}
__all__ = ["RomashkaError", *_HOMES]  # pyright: ignore[reportUnsupportedDunderAll]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'romashka' has no attribute '{name}'")
    return getattr(import_module(_HOMES[name], __name__), name)


def __dir__() -> list[str]:
    return __all__
