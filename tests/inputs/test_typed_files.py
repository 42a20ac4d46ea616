import pytest

from romashka import RomashkaError
from romashka.inputs.case.toml import parse_toml
from romashka.inputs.tables.reader import read_table


def test_a_no_break_space_is_a_space_outside_strings_and_is_kept_inside():
    assert parse_toml('name\u00a0=\u00a0"a\u00a0b"') == {"name": "a\u00a0b"}


def test_a_fraction_among_percentages_is_refused():
    with pytest.raises(RomashkaError, match=r"row 2.*0\.5 % or 50 %"):
        read_table({"severity": ["80%", "0.5"]}).columns[0].numbers()


@pytest.mark.parametrize(("header", "second"), [("severity, %", 0.5), ("severity", 0), ("severity", 50)])
def test_a_bare_percentage_beyond_doubt_is_read(header, second):
    assert read_table({header: ["80%", second]}).columns[0].numbers().tolist() == [80, second]
