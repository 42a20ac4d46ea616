"""The loads by name, as results list them."""

SPIN = "spin"
COATING = "coating"
PRESSURE = "gas pressure"
TORQUE = "torque"
TEMPERATURE = "temperature"
FIT = "shrink fit"

# How much of each load acts. The fit has one entry for each of its pressure shapes, numbered from 0.
Weights = dict[tuple[str, int], float]
