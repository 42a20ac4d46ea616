"""Measures of cash flows against numpy-financial, constructed roots and sums by hand."""

import numpy as np
import numpy_financial
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from romashka.core.errors import RomashkaError
from romashka.economics.cash_flows import CashFlows
from romashka.economics.ledger import budget_of_net_flows, keep_ledger, yearly_budget
from romashka.economics.returns import rates_of_return


def yearly(*amounts):
    return CashFlows(np.arange(len(amounts), dtype=float), np.array(amounts, dtype=float))


def test_npv_and_irr_agree_with_numpy_financial_on_random_flows():
    generator = np.random.default_rng(7)
    for _ in range(200):
        amounts = generator.normal(generator.uniform(0, 200), 150, generator.integers(2, 30))
        amounts[0] = -generator.uniform(100, 2000)
        flows, rate = yearly(*amounts), generator.uniform(-0.2, 0.5)
        assert flows.net_present_value(rate) == pytest.approx(numpy_financial.npv(rate, amounts), rel=1e-10)
        ours, theirs = rates_of_return(flows), numpy_financial.irr(amounts)
        # numpy-financial gives the root nearest zero; the polynomial's roots give them all.
        assert (ours == []) if np.isnan(theirs) else (min(ours, key=abs) == pytest.approx(theirs, abs=1e-9))
        roots = np.roots(amounts)
        assert ours == pytest.approx(sorted(roots[(roots.imag == 0) & (roots.real > 0)].real - 1), abs=1e-8)


@settings(derandomize=True, deadline=None, max_examples=40)
@given(st.sets(st.integers(-9, 30), min_size=1, max_size=5), st.sampled_from([1.0, 0.5, 2.0]))
def test_every_planted_rate_is_found_at_any_spacing(tenths, spacing):
    rates = np.array(sorted(tenths)) / 10
    amounts = np.poly((1 + rates) ** spacing)
    found = rates_of_return(CashFlows(spacing * np.arange(len(amounts)), amounts))
    assert found == pytest.approx(rates, abs=1e-6)


@pytest.mark.parametrize(
    ("amounts", "rates"),
    [
        ((-100, 230, -132), [0.1, 0.2]),
        ((-100, 250, -200), []),
        ((-100, 220, -121), [0.1]),
        ((-1, 2.2001, -1.21011), [0.1, 0.1001]),
        ((100, 50), []),
        ((0, 0), []),
        ((0, -100, 0, 121, 0), [0.1]),
        ((-100, 100), [0.0]),
    ],
)
def test_two_rates_none_and_a_double_one(amounts, rates):
    assert rates_of_return(yearly(*amounts)) == pytest.approx(rates, abs=1e-9)


def test_dated_flows_give_the_rate_of_the_xirr_example_in_excel_help():
    days = np.array(["2008-01-01", "2008-03-01", "2008-10-30", "2009-02-15", "2009-04-01"], dtype="datetime64[D]")
    flows = CashFlows((days - days[0]).astype(float) / 365, np.array([-10000.0, 2750, 4250, 3250, 2750]))
    assert rates_of_return(flows) == pytest.approx([0.373362535], abs=1e-8)
    assert flows.net_present_value(0.09) == pytest.approx(2086.65, abs=0.005)


def test_too_many_sign_changes_are_refused():
    with pytest.raises(RomashkaError, match="by month"):
        rates_of_return(yearly(*[-1, 1] * 400))


@pytest.mark.parametrize(
    ("amounts", "years"),
    [((-100, 40, 40, 40), 2.5), ((-100, 40, 40), None), ((-100, 150, -100, 100), 2.5), ((5, 5), 0), ((-100, 100), 1)],
)
def test_payback_is_the_last_crossing(amounts, years):
    assert yearly(*amounts).payback() == years


def test_inflation_tax_and_depreciation_by_hand():
    ledger = keep_ledger(yearly_budget(3, 1000, 700, 200), inflation=0.1, tax_rate=0.2, depreciation_years=2.5)
    # Net income 550, 605, 665.5, less write-offs of 400, 400, 200, is taxed at 20 %.
    assert ledger.flows.amounts == pytest.approx([-1000, 550 - 30, 605 - 41, 665.5 - 93.1])


def test_profitability_index_discounts_an_investment_spread_over_years():
    ledger = keep_ledger(budget_of_net_flows(yearly(-100, -110, 363, -133.1)), 0, 0, None)
    assert ledger.profitability_index(0.1) == pytest.approx((300 - 100) / 200)
