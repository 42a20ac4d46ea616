import math

import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from romashka import RomashkaError
from romashka.inputs.numbers import parse_number
from romashka.inputs.units import format_quantity, parse_quantity, parse_unit

SAME_IN_PINT = (
    "mm cm um km inch ft liter g tonne lb ms min hour day week degree revolution Hz kHz rpm kN MN kgf lbf kPa MPa "
    "GPa bar atm psi ksi kJ MJ GJ Wh kWh MWh kW MW hp percent ppm kg/m^3 g/cm^3 N/mm^2 kgf/cm^2 J/(kg*K) m^3/hour"
)


def test_sizes_equal_pints():
    registry = pint.UnitRegistry()
    for name in SAME_IN_PINT.split():
        assert parse_unit(name).size == pytest.approx(registry.Quantity(1, name).to_base_units().magnitude), name


@pytest.mark.parametrize(
    ("text", "like", "value"),
    [
        ("60 rpm", "Hz", 1),
        ("1 Hz", "rpm", math.tau),
        ("1 rad/s", "rpm", 1),
        ("60 об/мин", "rpm", math.tau),
        ("60 об./мин.", "rpm", math.tau),
        ("60 мин⁻¹", "rpm", math.tau),
        ("6 000 RPM", "Hz", 100),
        ("8,5 мм", "mm", 0.0085),
        ("265,072 м/с", "m/s", 265.072),
        ("39 кг/м³", "kg/m^3", 39),
        ("7.85 g/cm3", "kg/m^3", 7850),
        ("−40 °C", "K", 233.15),
        ("−40 °F", "K", 233.15),
        ("12e-6 1/°C", "1/K", 12e-6),
        ("3.6e-3/h", "1/h", 1e-6),
        ("2 кДж/(кг·К)", "J/kg/K", 2000),
        ("1 year", "h", 8760 * 3600),
        ("2 %", "%", 0.02),
        (0.02, "%", 0.02),
    ],
)
def test_quantities_as_people_write_them(text, like, value):
    assert parse_quantity(text, like) == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "words"),
    [(6750, "no unit"), ("6750", "rpm"), ("6,750 rpm", "6.750 or 6750"), ("3 mm", "does not fit"), ("3 rmp", "rmp")],
)
def test_doubtful_quantities_are_refused(text, words):
    with pytest.raises(RomashkaError, match=words):
        parse_quantity(text, "rpm")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 250,5", 1250.5),
        ("1,250.5", 1250.5),
        ("1.250,5", 1250.5),
        ("0,736", 0.736),
        ("1.234", 1.234),
        ("1,5E+3", 1500),
    ],
)
def test_numbers(text, value):
    assert parse_number(text) == value


@given(st.floats(1e-9, 1e9), st.sampled_from(["mm", "rpm", "MPa", "1/h", "kg/m^3", "deg"]))
def test_a_written_quantity_reads_back(value, unit):
    assert parse_quantity(format_quantity(value, unit, 14), unit) == pytest.approx(value, rel=1e-12)


@given(st.text("0123456789 ,.e+-^/*()°%mkgsКмh", max_size=20))
def test_any_text_gives_a_number_or_our_error(text):
    try:
        assert math.isfinite(parse_quantity(text, "mm"))
    except RomashkaError as error:
        assert str(error)
