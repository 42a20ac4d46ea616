"""What a report must say about how the loads, the support and the plies were modelled."""

from ...mechanics.loads.names import COATING, FIT, PRESSURE, TEMPERATURE, TORQUE
from ...mechanics.state import WheelState

OF_LOADS = {
    PRESSURE: "Gas pressure rises from the eye to the tip with the square of the radius. Behind the discs it falls "
    "inward from the tip a quarter as fast, to seals at the eye and the shaft. The rise goes with speed squared.",
    TORQUE: "The torque acts as an even pressure difference across the blades, and goes with speed squared.",
    TEMPERATURE: "The wheel is free of stress at 20 °C. Its temperature is the inlet's within the eye and rises to the "
    "tip with the square of the radius, at every speed. The shaft is at the inlet's temperature.",
    COATING: "The coating adds its mass to the walls of the passage. Its stiffness and adhesion are left out.",
    FIT: "The shrink fit carries no tension, and no friction but against torque and thrust. The shaft is as long as "
    "the bore and grows with speed; a longer shaft raises the pressure at the bore's ends, which is not modelled.",
}
OF_SUPPORTS = {
    "fixed": "The bore is held fixed. A real bore grows with speed, and carries more hoop stress than is "
    'shown; support.kind = "shrink-fit" or "free" gives it.',
    "free": "The wheel is free: no shaft holds the bore or presses on it. Gas thrust and torque act on the bore; "
    "where there is none, the thrust acts against the wheel's own inertia.",
}
OF_PLIES = (
    "A laminate is a solid with the stiffness of its lay-up, which fills each wall whatever its thickness. Every ply "
    "angle is checked at every place, by the worse of Tsai-Wu and maximum stress. Residual stress from the cure, "
    "stress at free edges between plies and damage after the first ply fails are left out. Its von Mises stress is "
    "shown for comparison only."
)
OF_JOINTS = (
    "At each blade root the disc's material and ply directions fade into the blade's over half the blade's thickness. "
    "A real, abrupt joint has a sharper peak at its edge, which needs a test."
)


def service_assumptions(state: WheelState) -> tuple[str, ...]:
    of_loads = [OF_LOADS[load] for load in state.response.loads if load in OF_LOADS]
    kind = state.model.support.kind
    of_support = [OF_SUPPORTS[kind]] if kind in OF_SUPPORTS else []
    of_plies = [OF_PLIES] if state.model.has_plies else []
    return (*of_support, *of_loads, *of_plies, *([OF_JOINTS] if len(state.model.zones) > 1 else []))
