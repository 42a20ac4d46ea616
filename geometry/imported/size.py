"""Length units of files, and whether a wheel's size is believable."""

from ...core.errors import RomashkaError

METRES = {"mm": 1e-3, "cm": 1e-2, "m": 1.0, "in": 0.0254, "ft": 0.3048, "um": 1e-6}
POSSIBLE_DIAMETERS = (1e-3, 20.0)  # metres; outside them the file is refused
USUAL_DIAMETERS = (10e-3, 3.0)


def is_usual(diameter: float) -> bool:
    return USUAL_DIAMETERS[0] <= diameter <= USUAL_DIAMETERS[1]


def size_warnings(diameter: float, unit: str) -> list[str]:
    """Refuse a wheel of an impossible diameter (in metres, as read in `unit`), and warn of an unusual one."""
    if is_usual(diameter):
        return []
    fault = "small" if diameter < USUAL_DIAMETERS[0] else "large"
    message = (
        f"Read in {unit}, the wheel is {_length_text(diameter)} across, which looks too {fault}. "
        f"Is the length unit wrong? {unit_choices(diameter / METRES[unit])}"
    )
    if not POSSIBLE_DIAMETERS[0] <= diameter <= POSSIBLE_DIAMETERS[1]:
        raise RomashkaError(message)
    return [message]


def unit_choices(across: float) -> str:
    """The cure, for a size in the file's own numbers."""
    units = [unit for unit in ("mm", "cm", "m", "in") if is_usual(across * METRES[unit])] or ["mm", "m"]
    choices = ", ".join(f'"{unit}" makes it {_length_text(across * METRES[unit])}' for unit in units)
    return f"Set geometry.unit: {choices}."


def _length_text(length: float) -> str:
    return f"{length * 1e3:.4g} mm" if length < 10 else f"{length:.4g} m"
