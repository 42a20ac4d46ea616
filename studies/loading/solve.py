"""Solve one mesh in several materials, with one stiffness matrix for all whose stiffness is in proportion."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...fem.element import GAUSS_TO_CORNERS
from ...fem.load_case import LoadCase, Spin
from ...fem.recovery import Averaging, corner_fields
from ...fem.solution import Solution
from ...fem.static import StaticSystem
from ...fem.tensors import IDENTITY
from ...geometry.impeller import Impeller
from ...geometry.wheel_mesh import WheelMesh
from ...inputs.arrays import Floats
from ...materials.isotropic import IsotropicMaterial
from ...materials.material import Material
from ...materials.table import MaterialTable
from ...materials.temperature import ROOM_TEMPERATURE
from .case import Load, Support
from .fit import find_seat, make_fit
from .forces import surface_forces
from .model import WheelModel, wheel_model
from .names import FIT, SPIN, TEMPERATURE
from .response import Effect, Response
from .state import WheelState, denser, make_state

LOPSIDED = 0.01
# Looser than the solver's own, since a fit takes up to nine of these solves; still far below the mesh's error.
SURFACE_TOLERANCE = 1e-5
_ENGINEERING = 2 - IDENTITY


def solve_wheel(
    mesh: WheelMesh,
    impeller: Impeller | None,
    materials: Sequence[Material],
    load: Load,
    support: Support,
    own: Mapping[str, MaterialTable] | None = None,
) -> tuple[WheelState, ...]:
    """One state for each material, in their order. `own` holds the case's own materials, for the shaft."""
    return solve_models([wheel_model(mesh, impeller, material, load, support, own) for material in materials])


def solve_models(models: Sequence[WheelModel]) -> tuple[WheelState, ...]:
    """Models of one mesh and support that differ in material and speed, but not in pressure, torque or temperature."""
    families: dict[Hashable, list[WheelModel]] = {}
    for model in models:
        families.setdefault(_stiffness_family(model), []).append(model)
    states = {}
    for family in families.values():
        shared = _SharedSolve(family[0])
        states |= {model: shared.state(model) for model in family}
        del shared  # its matrix, before the next one is assembled
    return tuple(states[model] for model in models)


def _stiffness_family(model: WheelModel) -> Hashable:
    """Equal for materials whose stiffness differs by one factor everywhere."""
    material = model.material
    if not isinstance(material, IsotropicMaterial):
        return material
    eye, tip = model.load.temperatures or (0, 0)
    return material.poisson_ratio, material.modulus_retention if eye != tip else None


def _eye_temperature(model: WheelModel) -> float:
    return model.load.temperatures[0] if model.load.temperatures else ROOM_TEMPERATURE


class _SharedSolve:
    """The first material of a family under a unit of each load, from which the others follow by scaling."""

    def __init__(self, first: WheelModel) -> None:
        self._first = first
        self._seat = find_seat(first.wheel, first.support) if first.shaft else None
        forces = {(name, 0): unit for name, unit in surface_forces(first.wheel, first.load, first.support).items()}
        if self._seat:
            forces |= {(FIT, shape): unit for shape, unit in enumerate(self._seat.forces)}
        self._system = StaticSystem(first.mesh, first.material_field(), first.supports)
        self._spin = self._system.solve(LoadCase(Spin(1.0)))
        self._effects = {(SPIN, 0): self._effect(self._spin)}
        self._effects |= {
            key: self._effect(self._system.solve(LoadCase(forces=unit), tolerance=SURFACE_TOLERANCE))
            for key, unit in forces.items()
        }

    def state(self, model: WheelModel) -> WheelState:
        heavier, stiffer = self._ratios(model)
        effects = {key: effect.scaled(1.0, 1 / stiffer) for key, effect in self._effects.items()}
        effects[SPIN, 0] = effects[SPIN, 0].scaled(heavier, heavier)
        thermal = model.thermal_strain()
        if thermal is not None:
            effects[TEMPERATURE, 0] = self._thermal_effect(model, thermal).scaled(stiffer, 1.0)
        fit = None
        if self._seat and model.shaft:
            openings = {key: e.displacement_scale * self._seat.opening(e.displacement) for key, e in effects.items()}
            fit = make_fit(self._seat, model.support, model.shaft, _eye_temperature(model), openings)
            model = replace(model, warnings=model.warnings + self._seat_warnings())
        response = Response(effects, fit, model.load.rated_speed)
        if len(effects) == 1:
            spread = self._spin.spread * (heavier * model.load.rated_speed**2)
        else:
            spread = stiffer * self._spread(response, thermal)
        return make_state(model, response, spread, denser(self._spin.body, heavier), self._spin.effort.unknowns)

    def _ratios(self, model: WheelModel) -> tuple[float, float]:
        """Density and modulus, over those of the first material."""
        own, first, temperature = model.material, self._first.material, _eye_temperature(model)
        if isinstance(own, IsotropicMaterial) and isinstance(first, IsotropicMaterial):
            return own.density / first.density, float(own.modulus_at(temperature) / first.modulus_at(temperature))
        return 1.0, 1.0

    def _effect(self, solution: Solution, thermal: Floats | None = None) -> Effect:
        strain = None
        if not isinstance(self._first.material, IsotropicMaterial):
            total = solution.corner_strain + (0.0 if thermal is None else GAUSS_TO_CORNERS @ thermal)
            strain = self._at_nodes(total / _ENGINEERING)[0] * _ENGINEERING
        return Effect(solution.displacement, solution.stress, strain)

    def _thermal_effect(self, model: WheelModel, thermal: Floats) -> Effect:
        """The wheel first swells evenly with its bore, without stress; the rest of the strain is solved for."""
        swelling = model.bore_expansion(thermal)
        rest = thermal - swelling * IDENTITY
        if np.abs(rest).max() <= 1e-9 * abs(swelling):
            rest[:] = 0  # rounding only, on which the solver would spend its iterations
        effect = self._effect(self._system.solve(LoadCase(initial_strain=rest)), thermal)
        points, fixed = model.wheel.points, model.supports.fixed
        still = points[fixed, 2].mean() if len(fixed) else self._spin.body.centre[2]
        return replace(effect, displacement=effect.displacement + swelling * (points - [0, 0, still]))

    def _spread(self, response: Response, thermal: Floats | None) -> Floats:
        """Von Mises stress is not linear, so its spread comes from the sum of the loads."""
        displacement = response.displacement(response.weights(response.rated_speed))
        stress = corner_fields(self._system.mesh, self._system.hooke, displacement, thermal)[1]
        return self._at_nodes(stress)[1]

    def _at_nodes(self, corner_tensors: Floats) -> tuple[Floats, Floats]:
        """Their average and the spread of their von Mises value."""
        return self._averaging.worst_side(self._averaging.average(corner_tensors))

    def _seat_warnings(self) -> tuple[str, ...]:
        if self._seat is None or self._seat.lopsidedness < LOPSIDED:
            return ()
        return ("The bore is interrupted, as by a keyway, but the fit's pressure is taken as even round it.",)

    @cached_property
    def _averaging(self) -> Averaging:
        return Averaging(self._system.mesh, self._system.supports, None)
