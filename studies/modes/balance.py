"""The unbalance after damage or repair, against the balance grade."""

from ...core.cylindrical import radii_of
from ...core.errors import RomashkaError
from ...mechanics.state import WheelState
from ...mechanics.vibration.balance import MissingPiece, broken_rim_piece, permissible_unbalance, single_cut_piece
from .case import Balance
from .plan import in_rpm
from .records import BalanceCheck, Unbalance

GRAM_MILLIMETRE = 1e-6


def check_balance(state: WheelState, settings: Balance, speed: float) -> BalanceCheck | None:
    """At the highest running speed."""
    if not speed:
        return None
    rim, rotor_mass = float(radii_of(state.mesh.points).max()), settings.rotor_mass or state.mass
    permissible = permissible_unbalance(settings.grade, rotor_mass, speed)
    events = tuple(
        Unbalance(
            event=piece.event,
            mass_kg=piece.mass,
            radius_mm=1e3 * piece.radius,
            unbalance_g_mm=piece.unbalance / GRAM_MILLIMETRE,
            force_n=piece.force(speed),
            times_permissible=piece.unbalance / permissible,
        )
        for piece in _pieces(state, settings, rim)
    )
    return BalanceCheck(
        speed_rpm=in_rpm(speed),
        grade_mm_per_s=1e3 * settings.grade,
        rotor_mass_kg=rotor_mass,
        permissible_unbalance_g_mm=permissible / GRAM_MILLIMETRE,
        permissible_rim_mass_g=1e3 * permissible / rim,
        events=events,
    )


def _pieces(state: WheelState, settings: Balance, rim: float) -> list[MissingPiece]:
    if (settings.lost_radius or 0) > 1.001 * rim:
        raise RomashkaError(f"modes.balance.lost_radius lies outside the wheel; give at most {1e3 * rim:.4g} mm.")
    impeller = state.model.impeller
    if settings.lost_mass:
        lost = MissingPiece("a rim piece is lost", settings.lost_mass, settings.lost_radius or rim)
    else:
        lost = impeller and broken_rim_piece(impeller, state.material)
    return [piece for piece in (lost, impeller and single_cut_piece(impeller, state.material)) if piece]
