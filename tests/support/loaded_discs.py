"""A steel disc with closed-form answers, for the tests of loads and service."""

import numpy as np
from validation.discs import disc_wheel, material

from romashka.studies.service.assess import assess_service
from romashka.studies.service.case import Service

INNER, OUTER, THICKNESS = 0.028, 0.125, 0.002
MODULUS, POISSON, DENSITY, EXPANSION, STRENGTH = 210e9, 0.3, 7850.0, 12e-6, 600e6
RPM = np.pi / 30
STEEL_TABLE = {
    "density": "7850 kg/m^3",
    "youngs_modulus": "210 GPa",
    "poisson_ratio": POISSON,
    "yield_strength": "600 MPa",
    "thermal_expansion": "12e-6 1/K",
}
DISC, STEEL = disc_wheel(INNER, OUTER, THICKNESS, rings=32), material(**STEEL_TABLE)
FIT = {"kind": "shrink-fit", "diametral_interference": "0.04 mm"}
# At the bore: hoop stress per speed squared of the free disc, and per pascal of pressure.
SPIN_HOOP = DENSITY / 4 * ((3 + POISSON) * OUTER**2 + (1 - POISSON) * INNER**2)
FIT_HOOP = (OUTER**2 + INNER**2) / (OUTER**2 - INNER**2)


def fit_pressure(speed, interference=0.04e-3, hollow=0.0, modulus=MODULUS, poisson=POISSON, density=DENSITY):
    """Lamé's rings; the keywords after the interference are the shaft's."""
    shaft_growth = density * INNER / (4 * modulus) * ((1 - poisson) * INNER**2 + (3 + poisson) * hollow**2)
    overlap = interference / 2 - speed**2 * (SPIN_HOOP * INNER / MODULUS - shaft_growth)
    of_shaft = ((INNER**2 + hollow**2) / (INNER**2 - hollow**2) - poisson) / modulus
    return max(0.0, overlap / INNER / ((FIT_HOOP + POISSON) / MODULUS + of_shaft))


def bore_stress(speed, pressure):
    hoop = SPIN_HOOP * speed**2 + FIT_HOOP * pressure
    return np.sqrt(hoop**2 + hoop * pressure + pressure**2)


def assessed(state, **service):
    return assess_service(state, Service(**service), np.max)
