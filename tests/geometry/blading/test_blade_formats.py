"""Each form of file gives back the analytic wheel that was written in it."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from blade_samples import (
    SampleWheel,
    geomturbo_row,
    geomturbo_sides,
    in_columns,
    rows,
    write_geomturbo,
    write_tables,
    write_turbogrid,
)

from romashka.geometry.blading.options import Blading
from romashka.geometry.blading.reader import blading_files

SAMPLE = SampleWheel().points()
ALONE = SampleWheel(splitter_start=None).points()


@pytest.mark.parametrize(("unit", "tag", "pieces"), [("m", "XYZ", 1), ("mm", "ZRTH", 3), ("in", "RTHZ", 2)])
def test_geomturbo(tmp_path, read, assert_same, unit, tag, pieces):
    path = read(write_geomturbo(tmp_path, replace(SAMPLE, axis="-z"), unit, tag, pieces))
    assert_same(path, SAMPLE)
    assert (path.blade_count, path.notes, path.placement.axis) == (9, (), (0, 0, -1))


def test_the_plain_form_of_geomturbo(tmp_path, read, refusal, assert_same):
    hub, shroud = SAMPLE.axial_and_radius(SAMPLE.hub, "mm"), SAMPLE.in_file(SAMPLE.shroud, "mm")
    text = f"GEOMETRY TURBO\nnumber_of_blades 9\nHUB\nZR\n63\n{rows(hub)}SHROUD\nXYZ\n63\n{rows(shroud)}"
    file = tmp_path / "old.geomTurbo"
    file.write_text(text + "".join(geomturbo_sides(SAMPLE, blade, "mm") for blade in SAMPLE.blades))
    assert_same(read({"file": str(file), "unit": "mm"}), SAMPLE)
    assert "no length unit" in refusal({"file": str(file)})


def test_the_impeller_is_found_among_rows(tmp_path, read, refusal, assert_same):
    diffuser = ALONE.with_sections(lambda section: section * (1.5, 1.5, 0.01))
    both = geomturbo_row(diffuser, "diffuser") + geomturbo_row(SAMPLE)
    keys = write_geomturbo(tmp_path, SAMPLE, blade_rows=both)
    assert_same(path := read(keys), SAMPLE)
    assert "number 2 is taken" in path.notes[0]
    keys = write_geomturbo(tmp_path, SAMPLE, blade_rows=geomturbo_row(ALONE, "first") + geomturbo_row(SAMPLE))
    assert "geometry.blading.row" in refusal(keys)
    assert_same(read(keys, row="First"), ALONE)
    assert read(keys, row=2).notes == ()
    assert "1 'first', 2 'impeller'" in refusal(keys, row=3)


def test_what_is_not_read_of_a_row_is_named(tmp_path, read, edit):
    keys = write_geomturbo(tmp_path, SAMPLE)
    gap = "NI_BEGIN NITipGap\nWIDTH_AT_LEADING_EDGE 0.0004\nWIDTH_AT_TRAILING_EDGE 0.0003\nNI_END NITipGap\n"
    edit(keys["file"], "NAME main\n", f"NAME main\n{gap}NI_BEGIN NIFillet\nNI_END NIFillet\n")
    gap_note, fillet_note = read(keys).notes
    assert "tip gap of 0.4 to 0.3 mm" in gap_note
    assert "fillet_radius" in fillet_note


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("XYZ\n50\n", "XYZ\n51\n", "51 points of 3 numbers should follow"),
        ("XYZ\n50\n", "XYZ\n49\n", "outside any list"),
        ("SECTIONAL\n3\n", "SECTIONAL\n4\n", "4 sections should follow"),
        ("NI_END nirow\nNI_END GEOMTURBO\n", "", "cut short"),
        ("NAME main\n", "NAME main\nnumber_of_blades 7\n", "7 and 9"),
        ("UNITS-FACTOR 1.0", "UNITS Millimeters\nUNITS-FACTOR 1", "UNITS-FACTOR is 1"),
        ("UNITS-FACTOR 1.0", "UNITS-FACTOR 1\nSCALE-GEOMETRY-FACTOR 2", "SCALE-GEOMETRY-FACTOR is 2"),
        ("NAME hub_0", "NAME other", "'hub_0', which is not a basic curve"),
        ("pressure\n", "suction\n", "both its sides"),
    ],
)
def test_a_spoilt_geomturbo_file(tmp_path, refusal, edit, old, new, words):
    keys = write_geomturbo(tmp_path, SAMPLE)
    edit(keys["file"], old, new)
    message = refusal(keys)
    assert words in message
    assert message.startswith(keys["file"])


@pytest.mark.parametrize("separator", [" ", ", ", "\t"])
def test_turbogrid(tmp_path, read, assert_same, edit, separator):
    keys = write_turbogrid(tmp_path, SAMPLE, separator=separator)
    lines = Path(keys["main"]).read_text().split("\n")
    for index, mark in ((2, "te1"), (51, "le"), (100, "TE2")):
        lines[index] += separator + mark
    Path(keys["main"]).write_text("\n".join(lines))
    assert_same(path := read(keys), SAMPLE)
    assert (path.blade_count, path.notes) == (None, ())


def test_bladegen(tmp_path, read, refusal, assert_same, edit):
    keys = write_turbogrid(tmp_path, replace(SAMPLE, axis="x"), "in", inf=True)
    edit(keys["file"], "hub.curve", "C:\\designs\\Hub.curve")
    assert_same(path := read(keys), SAMPLE)
    assert (path.blade_count, path.notes) == (9, ())
    names = [file.name.lower() for file in blading_files(Blading(**keys))]
    assert names == ["bladegen.inf", "hub.curve", "shroud.curve", "profile.curve"]
    assert "the file is in in, but geometry.blading.unit is mm" in refusal(keys, unit="mm")
    edit(keys["file"], "Units: IN", "Units: Unknown")
    assert "no length unit" in refusal(keys)
    edit(keys["file"], "Per Set: 2", "Per Set: 3")
    assert "3 blades per set" in refusal(keys, unit="in")


@pytest.mark.parametrize("one_file", [False, True])
@pytest.mark.parametrize(
    ("columns", "header"),
    [
        (("x", "y", "z"), "# X Y Z\n"),
        (("z", "r*theta", "r"), "A title\nX  R*THETA  R\n"),
        (("r", "theta", "z"), "r [mm] theta [rad] z [mm]\n"),
        (("theta_deg", "z", "r"), "θ z r\ndeg mm mm\n"),
    ],
)
def test_tables(tmp_path, read, assert_same, columns, header, one_file):
    keys = write_tables(tmp_path, SAMPLE, columns=columns, header=header, one_file=one_file)
    for path in (read(keys), read(keys, columns=None)):
        assert_same(path, SAMPLE)
        assert path.notes == ()


def test_a_section_column_decimal_commas_and_a_contour_with_r_first(tmp_path, read, assert_same):
    keys = write_tables(tmp_path, ALONE, one_file=True)
    table = np.vstack([np.insert(section * 1e3, 0, number, axis=1) for number, section in enumerate(ALONE.blades[0])])
    Path(keys["main"]).write_text("Section;x, mm;y, mm;z, mm\n" + rows(table, ";").replace(".", ","))
    Path(keys["hub"]).write_text("r_m,z_m\n" + rows(ALONE.hub, ","))
    Path(keys["shroud"]).write_text("# units: mm\n" + rows(ALONE.shroud[:, ::-1] * 1e3))
    assert_same(read(keys, columns=None, unit=None), ALONE)


def test_columns_that_contradict_the_header_are_noted(tmp_path, read):
    (note,) = read(write_tables(tmp_path, SAMPLE, header="y x z\n")).notes
    assert "(x, y, z), not as y, x, z" in note


def test_each_header_counts(tmp_path, read, assert_same):
    keys = write_tables(tmp_path, ALONE, one_file=True)
    headers = [("x", "y", "z"), ("y", "x", "z"), ("r", "theta", "z")]
    pairs = zip(headers, ALONE.blades[0], strict=True)
    Path(keys["main"]).write_text("".join(f"{' '.join(one)}\n{rows(in_columns(at * 1e3, one))}" for one, at in pairs))
    assert_same(read(keys, columns=None), ALONE)


def test_files_come_in_natural_order_from_a_folder_with_brackets(tmp_path):
    (folder := tmp_path / "wheel [2]").mkdir()
    keys = write_tables(folder, SampleWheel(spans=tuple(np.linspace(0, 1, 11)), splitter_start=None).points())
    names = [file.stem for file in blading_files(Blading(**keys))]
    assert names == ["hub", "shroud", *(f"main_{number}" for number in range(1, 12))]
    (literal := folder / "main_[1].txt").touch()
    assert blading_files(Blading(**keys | {"main": str(literal)}))[2:] == (literal,)
