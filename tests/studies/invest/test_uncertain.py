"""Draws of an uncertain input against the moments and points of their laws."""

import numpy as np
import pytest

from romashka.core.errors import RomashkaError
from romashka.inputs.case.quantities import Rate
from romashka.inputs.case.uncertain import MonteCarlo, Uncertain


def draws(law, low, high, stated, **options):
    return Uncertain[float](low=low, high=high, law=law).sample(stated, MonteCarlo().generator("x"), 100_000, **options)


@pytest.mark.parametrize("law", ["normal", "lognormal"])
def test_low_and_high_are_the_5_and_95_per_cent_points(law):
    assert np.quantile(draws(law, 10, 20, 14), [0.05, 0.95]) == pytest.approx([10, 20], rel=0.01)


def test_means_of_the_bounded_laws():
    assert draws("triangular", 1, 8, 3).mean() == pytest.approx(4, rel=0.01)
    assert draws("uniform", 1, 8, 3).mean() == pytest.approx(4.5, rel=0.01)


def test_a_normal_law_is_cut_off_where_the_input_ends():
    values = draws("normal", 0.1, 0.99, 0.5, within=(0, 1))
    assert 0 < values.min() < 0.01 and 0.99 < values.max() < 1


def test_streams_repeat_and_differ_by_name_and_seed():
    first = MonteCarlo().generator("a").random()
    assert first == MonteCarlo().generator("a").random()
    assert first not in (MonteCarlo().generator("b").random(), MonteCarlo(seed=1).generator("a").random())


def test_ends_carry_units():
    assert Uncertain[Rate].model_validate({"low": "1 1/h", "high": "2 1/h"}).high == pytest.approx(2 / 3600)


@pytest.mark.parametrize(("law", "low", "high"), [("uniform", 3, 1), ("triangular", 3, 4), ("lognormal", 0, 4)])
def test_impossible_ranges_are_refused(law, low, high):
    with pytest.raises(RomashkaError, match="low"):
        draws(law, low, high, 2)
