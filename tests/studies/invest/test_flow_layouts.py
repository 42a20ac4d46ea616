"""The same project, -1000 now and then 500 and 700, laid out in the ways that people keep it."""

import pytest

import romashka

NPV = -1000 + 500 / 1.1 + 700 / 1.21


@pytest.fixture
def invest(tmp_path):
    def read(text):
        (tmp_path / "flows.csv").write_text(text, encoding="utf-8")
        return romashka.invest(tmp_path / "flows.csv", rate="10 %")

    return read


@pytest.mark.parametrize(
    "text",
    [
        "Year,0,1,2\nCash flow,-1000,500,700",
        "Year,0,1,2,Total\nCash flow,-1000,500,700,200",
        "Год;2020;2021;2022\nИнвестиции;1 000,0;;\nДоход;;500;700",
        "date,2021-01-01,2022-01-01,2023-01-01\namount,-1000,500,700",
        "year,type,amount\n0,investment,1000\n1,income,600\n1,cost,100\n2,income,700",
        "year,type,amount\n0,investment,-1000\n1,income,500\n2,income,700",
        "year,capital cost,revenue,operating cost\n0,1000,0,0\n1,0,600,100\n2,0,800,100",
        "year,cash in,cash out,cumulative\n0,0,1000,-1000\n1,500,0,-500\n2,700,0,200",
        "year,investment,cash flow\n0,1000,-1000\n1,0,500\n2,0,700",
        "quarter,cash flow\n0,-1000\n4,500\n8,700",
    ],
)
def test_each_layout_gives_the_same_worth(invest, text):
    assert invest(text).npv == pytest.approx(NPV)


@pytest.mark.parametrize("header", ["cash_flow\n", ""])
def test_a_lone_column_is_yearly_and_says_so(invest, header):
    result = invest(f"{header}-1000\n500\n700")
    assert result.npv == pytest.approx(NPV)
    assert "years 0, 1, 2" in result.warnings[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("year,cumulative cash flow\n0,-1000\n1,-500\n2,200", "neither cumulative nor discounted"),
        ("year,cash flow (discounted)\n0,-1000\n1,454\n2,578", "neither cumulative nor discounted"),
        ("year,investment,cash flow\n0,1000,0\n1,0,500\n2,0,700", "may leave out 'investment'"),
        ("year,revenue,cost,tax\n0,0,1000,0\n1,600,0,100\n2,800,0,100", "how 'tax' counts"),
        ("year,type,amount\n0,investment,1000\n1,sales,500\n2,sales,700", "row 3"),
        ("year,month,cash flow\n2020,1,-1000\n2020,7,500\n2021,1,700", "both 'year' and 'month'"),
    ],
)
def test_money_is_not_left_out_or_misread_on_a_guess(invest, text, cause):
    with pytest.raises(romashka.RomashkaError, match=cause):
        invest(text)
