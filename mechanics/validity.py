"""Signs that a solve lies outside its theory, or that its speed was mistyped."""

from ..core.wording import capitalised
from .fields import largest_magnitude
from .state import WheelState

LARGE_DISPLACEMENT = 0.02  # of the outer radius
MAX_TIP_SPEED = 1000.0  # m/s: well beyond any compressor's


def displacement_warnings(state: WheelState) -> list[str]:
    largest, radius = largest_magnitude(state.displacement), state.mesh.wheel.outer_diameter / 2
    too_large = "the displacement is too large for linear theory; check the speed and modulus."
    return [too_large] if largest > LARGE_DISPLACEMENT * radius else []


def speed_warnings(state: WheelState) -> list[str]:
    """For scripts, where a speed may be given without its unit."""
    tip_speed = state.model.load.speed * state.mesh.wheel.outer_diameter / 2
    too_fast = f"The tip runs at {tip_speed:.0f} m/s. Is the speed right? A plain number is in rad/s, not rpm."
    return [too_fast] if tip_speed > MAX_TIP_SPEED else []


def as_sentences(*warnings: str | None) -> tuple[str, ...]:
    """The studies put a name in front of these; a script gets them with a capital letter."""
    return tuple(capitalised(text) for text in warnings if text)
