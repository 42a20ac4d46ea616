"""The loads by name, as results list them, and how each goes with the speed."""

SPIN = "spin"
COATING = "coating"
PRESSURE = "gas pressure"
TORQUE = "torque"
TEMPERATURE = "temperature"
FIT = "shrink fit"

# How much of each load acts. The fit has one entry for each of its pressure shapes, numbered from 0.
LoadFactors = dict[tuple[str, int], float]


def load_factor(name: str, speed: float, rated_speed: float) -> float:
    """How many times its unit a load is at a speed.

    The unit of spin and of a coating is that at 1 rad/s, and of the others their value at the rated speed. The gas
    loads go with the square of the speed by the fan laws; the temperature stays as it is.
    """
    if name in (SPIN, COATING):
        return speed**2
    return (speed / rated_speed) ** 2 if name in (PRESSURE, TORQUE) and rated_speed else 1.0
