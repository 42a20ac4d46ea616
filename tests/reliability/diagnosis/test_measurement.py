"""Harmonics, angles and sequence components of signals built from known ones."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from motor_signals import three_phase

from romashka.core.errors import RomashkaError
from romashka.reliability.diagnosis.features import features_of
from romashka.reliability.diagnosis.measurement import Recording, measure

HARMONICS = {3: (0.02, 0.3), 5: (0.1, 1.0), 11: (0.01, -2.0)}


@settings(derandomize=True, deadline=None, max_examples=25)
@given(periods=st.floats(2.1, 45), per_period=st.floats(24, 90), start=st.floats(0, 6.28))
def test_a_record_cut_anywhere_gives_the_planted_values(periods, per_period, start):
    count, frequency = int(periods * per_period), 1 / per_period
    currents = three_phase(count, frequency, 10, lag=0.6, negative=0.05, harmonics=HARMONICS, start=start) + 3
    voltages = three_phase(count, frequency, 230, harmonics={5: (0.03, 0.25)}, start=start)
    found = measure(Recording(currents, voltages))
    positive, negative, zero = found.sequences(found.currents)
    assert found.cycles_per_sample == pytest.approx(frequency, rel=1e-6)
    assert np.abs(positive) == pytest.approx(10, rel=1e-5)
    assert negative / positive == pytest.approx(0.05, abs=1e-5)
    assert zero == pytest.approx(0, abs=1e-4)
    assert np.abs(found.currents[0, [2, 4, 6, 10], 1]) == pytest.approx([0.2, 1, 0, 0.1], abs=1e-4)
    assert np.angle(found.voltages[:, 4] / found.currents[:, 4]) == pytest.approx(0.75, abs=1e-4)


def test_features_do_not_depend_on_when_the_recording_began():
    def features(start):
        currents = three_phase(333, 0.031, lag=0.5, negative=0.1, harmonics=HARMONICS, start=start)
        return features_of(measure(Recording(currents, three_phase(333, 0.031, harmonics=HARMONICS, start=start))))

    first, second = features(0.0), features(2.2)
    assert np.array(list(first.values())) == pytest.approx(np.array(list(second.values())), abs=1e-5)


def test_harmonics_above_half_the_sample_rate_are_left_out():
    assert measure(Recording(three_phase(1000, 0.06))).orders == [3, 5, 7]


def test_reversed_phases_are_not_taken_for_a_huge_unbalance():
    found = measure(Recording(three_phase(200, 0.05, negative=0.04)[:, [0, 2, 1]]))
    positive, negative, _ = found.sequences(found.currents)
    assert found.reversed_phases
    assert np.abs(negative / positive) == pytest.approx(0.04, abs=1e-6)


@pytest.mark.parametrize(
    ("currents", "reason"),
    [
        (three_phase(200, 0.05) * [1, 0, 1], "phase B shows no current"),
        (three_phase(200, 0.05) * [1, 1, np.nan], "phase C is missing"),
        (three_phase(200, 0.05) * [1, -1, 1], "probe may be reversed"),
        (three_phase(200, 0.05) * 1e200, "no reading"),
        (three_phase(100, 0.012), "fewer than 2 periods"),
        (three_phase(5, 0.05), "5 samples"),
        (three_phase(100, 0.3), "Sample faster"),
        (np.random.default_rng(1).normal(size=(2000, 3)), "steady supply|Sample faster"),
        (np.vstack([three_phase(1000, 0.05), three_phase(1000, 0.04)]), "steady supply"),
    ],
)
def test_unsound_recordings_are_refused_with_the_reason(currents, reason):
    with pytest.raises(RomashkaError, match=reason):
        measure(Recording(currents))
