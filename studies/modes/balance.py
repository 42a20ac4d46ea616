"""The unbalance that a lost rim piece, or one cut panel, leaves behind."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...geometry.daisy import DEEPEST, fit_daisy, removed_piece
from ...geometry.dimensions import Daisy
from ...geometry.impeller import Impeller
from ...inputs.errors import RomashkaError
from ...materials.material import Material, part_materials
from ..loading.passage import radii_of
from ..loading.state import WheelState
from .case import Balance
from .plan import Plan, in_rpm
from .records import BalanceCheck, Unbalance

GRAM_MILLIMETRE = 1e-6
DEPTH_STEPS = 10

Piece = tuple[str, float, float]  # in words, its mass, and the radius of its centre


def check_balance(state: WheelState, plan: Plan) -> BalanceCheck | None:
    """A grade G permits the unbalance U = G M / Ω, and an unbalance pulls on the bearings with U Ω²."""
    if not plan.high:
        return None
    settings, rim = plan.settings.balance, float(radii_of(state.mesh.points).max())
    rotor_mass = settings.rotor_mass or state.mass
    permissible = settings.grade * rotor_mass / plan.high
    events = tuple(
        Unbalance(
            event=event,
            mass_kg=mass,
            radius_mm=1e3 * radius,
            unbalance_g_mm=mass * radius / GRAM_MILLIMETRE,
            force_n=mass * radius * plan.high**2,
            times_permissible=mass * radius / permissible,
        )
        for event, mass, radius in _pieces(state, settings, rim)
    )
    return BalanceCheck(
        speed_rpm=in_rpm(plan.high),
        grade_mm_per_s=1e3 * settings.grade,
        rotor_mass_kg=rotor_mass,
        permissible_unbalance_g_mm=permissible / GRAM_MILLIMETRE,
        permissible_rim_mass_g=1e3 * permissible / rim,
        events=events,
    )


def _pieces(state: WheelState, settings: Balance, rim: float) -> list[Piece]:
    impeller, pieces = state.model.impeller, []
    if (settings.lost_radius or 0) > 1.001 * rim:
        raise RomashkaError(f"modes.balance.lost_radius lies outside the wheel; give at most {1e3 * rim:.4g} mm.")
    if settings.lost_mass:
        pieces.append(("a rim piece is lost", settings.lost_mass, settings.lost_radius or rim))
    elif impeller and (broken := _broken(impeller)) and broken.daisy:
        depth = 1e3 * broken.daisy.depth
        pieces.append((f"a piece {depth:.3g} mm deep is lost from the shroud", *_scallop(broken, state.material)))
    if impeller and impeller.daisy:
        pieces.append(("one panel alone is cut", *_scallop(impeller, state.material)))
    return pieces


def _broken(impeller: Impeller) -> Impeller | None:
    """A plain wheel with about the deepest scallop that its shroud has room for."""
    for step in range(DEPTH_STEPS, 0, -1) if impeller.daisy is None else ():
        daisy = Daisy.model_construct(depth=DEEPEST * impeller.outer_diameter * step / DEPTH_STEPS, discs="shroud")
        with suppress(RomashkaError):
            return replace(impeller, daisy=fit_daisy(impeller, daisy))
    return None


def _scallop(impeller: Impeller, material: Material) -> tuple[float, float]:
    """The mass that one panel's cut takes, and the radius of its centre."""
    assert impeller.daisy
    hub, _, shroud = part_materials(material)
    mass, moment = 0.0, np.zeros(3)
    for disc, density in (("hub", hub.density), ("shroud", shroud.density)):
        if impeller.daisy.discs in (disc, "both"):
            volume, centre = removed_piece(replace(impeller, daisy=replace(impeller.daisy, discs=disc)))
            mass, moment = mass + density * volume, moment + density * volume * centre
    return mass, float(np.hypot(*moment[:2])) / mass
