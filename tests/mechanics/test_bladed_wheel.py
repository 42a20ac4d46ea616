"""The peak of a bladed wheel, against another program's."""

import pytest
from reference_wheel import DUTY

import romashka

# CalculiX 2.20 on 357,654 unknowns, from benchmarks/calculix_peak.py. On a third of them it gave 1.0 MPa less.
PEAK, DISPLACEMENT = 618.2e6, 0.4685e-3


def test_the_thesis_wheel_has_the_peak_that_calculix_finds():
    solution = romashka.solve_adaptive(romashka.Wheel.from_duty(**DUTY), "30ХН2МФА", romashka.Load(DUTY["speed"]))
    peak = solution.peak
    assert abs(peak.value - PEAK) <= peak.error <= 0.02 * peak.value
    assert (peak.status, peak.place) == ("converged", "leading edge, shroud fillet")
    assert (solution.displacement**2).sum(axis=1).max() ** 0.5 == pytest.approx(DISPLACEMENT, rel=0.005)
