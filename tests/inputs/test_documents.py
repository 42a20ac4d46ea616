from typing import Annotated, Literal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from romashka import RomashkaError
from romashka.inputs.case.document import parse_settings, read_document
from romashka.inputs.case.quantities import Length, Positive
from romashka.inputs.case.section import Section
from romashka.inputs.case.toml import parse_toml

TEXT = '[disc]\nname = "диск 30ХН2МФА"\nwidth = "8 mm"\n\n[variants.wide]\ndisc.width = "9 mm"\n'


class Disc(Section):
    name: str = ""
    width: Annotated[Length, Positive]
    ratio: float = 1.0
    kind: Literal["fixed", "shrink-fit"] = "fixed"


class Case(Section):
    takes_variants = True
    disc: Disc


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251"])
def test_encodings_and_line_ends(tmp_path, encoding):
    path = tmp_path / "мой случай.TOML"
    path.write_bytes(TEXT.replace("\n", "\r\n").encode(encoding))
    disc = read_document(path).parse(Case).disc
    assert (disc.name, disc.width) == ("диск 30ХН2МФА", 0.008)


def test_variants_lie_over_the_overridden_base():
    document = read_document(parse_toml(TEXT), parse_settings(["disc.ratio=1,44", "disc.width=7 mm"]))
    discs = {name: variant.parse(Case).disc for name, variant in document.variants().items()}
    assert [(name, disc.ratio) for name, disc in discs.items()] == [("base", 1.44), ("wide", 1.44)]
    assert [disc.width for disc in discs.values()] == pytest.approx([0.007, 0.009])


def test_keys_and_words_in_any_case():
    disc = read_document({"Disc": {"WIDTH": "1 m", "Kind": "Shrink fit"}}, {"disc.width": "2 m"}).parse(Case).disc
    assert (disc.width, disc.kind) == (2, "shrink-fit")


def test_toml_as_people_type_it():
    text = 'file = "..\\data\\new.step"\nratio = 1,44\nlist = [1,44]\n[variants.ромашка]\nname = «a»\n'
    assert parse_toml(text) == {
        "file": "../data/new.step",
        "ratio": 1.44,
        "list": [1, 44],
        "variants": {"ромашка": {"name": "a"}},
    }


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({"disc": {"widht": "1 mm"}}, "disc: the key 'widht' is not known. Did you mean 'width'"),
        ({"disc": {}}, "disc.width is missing"),
        ({"disc": {"width": "-1 mm"}}, "disc.width: '-1 mm' will not do"),
        ({"disc": {"width": "1 mm", "ratio": True}}, "'ratio' cannot be true or false"),
        ({"disc": {"width": "1 mm", "ratio": float("nan")}}, "disc.ratio"),
        ({"format": 2}, "later romashka"),
    ],
)
def test_refusals_name_the_key(table, words):
    with pytest.raises(RomashkaError, match=words):
        read_document(table).parse(Case)


@pytest.mark.parametrize("depth", [40, 100_000])
def test_deep_nesting_is_refused(depth):
    with pytest.raises(RomashkaError, match="nested"):
        parse_toml("a = " + "[" * depth + "]" * depth)


def test_a_huge_file_is_refused_unread(tmp_path):
    path = tmp_path / "huge.toml"
    with path.open("wb") as file:
        file.truncate(2**30)
    with pytest.raises(RomashkaError, match="limit is 16 MB"):
        read_document(path)


@given(st.integers(0, len(TEXT)), st.integers(0, 5), st.text("[]{}=\"'\\,.#\n 1ям\0", max_size=6))
def test_a_damaged_file_gives_a_case_or_our_error(start, length, insertion):
    try:
        document = read_document(parse_toml(TEXT[:start] + insertion + TEXT[start + length :]))
        assert all(variant.parse(Case).disc.width > 0 for variant in document.variants().values())
    except RomashkaError as error:
        assert str(error)
