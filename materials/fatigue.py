"""A material's fatigue data. Only users supply these: the library holds none."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Fatigue:
    """Amplitudes of fully reversed stress."""

    endurance_limit: float | None = None
    curve: tuple[tuple[float, float], ...] = ()  # (cycles to failure, amplitude): cycles rise, amplitudes fall
