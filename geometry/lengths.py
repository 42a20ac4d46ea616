"""Lengths as drawings and messages give them."""

from math import floor, log10


def millimetres(length: float) -> str:
    return f"{1000 * length:.4g} mm"


def round_down(length: float, digits: int = 2) -> float:
    step = 10.0 ** (floor(log10(length)) - digits + 1)
    return round(floor(length / step + 1e-9) * step, 12)


def rounded(length: float) -> float:
    """To two figures, as on a drawing."""
    return float(f"{length:.2g}")


def limit_text(largest: float) -> str:
    """An upper limit, rounded so that the printed value is itself allowed."""
    return millimetres(round_down(largest, 3) if largest > 0 else 0.0)
