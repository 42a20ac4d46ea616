"""Lay-up codes and the rules of balance."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from romashka.core.errors import RomashkaError
from romashka.materials.laminates.layup import MAX_PLIES, layup_faults, parse_layup


@pytest.mark.parametrize(
    ("code", "angles"),
    [
        ("0/90/0", (0, 90, 0)),
        ("[0/±45/90]s", (0, 45, -45, 90, 90, -45, 45, 0)),
        ("(0/90)2s", (0, 90, 0, 90, 90, 0, 90, 0)),
        ("[0₂/90°]S", (0, 0, 90, 90, 0, 0)),
        ("10/(0/90)_2/−22.5", (10, 0, 90, 0, 90, -22.5)),
        ("[(+/-30)2]T", (30, -30, 30, -30)),
        ("((0/90)s)2", (0, 90, 90, 0, 0, 90, 90, 0)),
        ("-90/135/180", (90, -45, 0)),
    ],
)
def test_codes_are_expanded(code, angles):
    assert parse_layup(code) == angles


@pytest.mark.parametrize("code", ["", "(0/90)n", "0//90", "(0/90", "4(5)", "(0)(90)", "0,90", "450", "(0)0", "0/90s"])
def test_a_doubtful_code_is_refused(code):
    with pytest.raises(RomashkaError, match="lay-up"):
        parse_layup(code)


def test_too_many_plies_are_refused_before_they_are_listed():
    with pytest.raises(RomashkaError, match=str(MAX_PLIES)):
        parse_layup("(((0/90)999999999)999999999)s")


@settings(max_examples=500)
@given(st.text("0459/()[]s_±+-.", max_size=20))
def test_any_text_gives_angles_or_our_error(code):
    try:
        angles = parse_layup(code)
    except RomashkaError as error:
        assert "lay-up" in error.message
    else:
        assert angles and all(-90 < angle <= 90 for angle in angles)


@pytest.mark.parametrize(
    ("code", "faults"),
    [("(0/90)4s", 0), ("(90/45/-45)4s", 0), ("(0/90/45)4s", 1), ("(0/90)4", 1), ("(0/90/35)4", 2), ("90", 0)],
)
def test_unbalanced_and_unsymmetric_lay_ups_are_told(code, faults):
    assert len(layup_faults(parse_layup(code))) == faults
