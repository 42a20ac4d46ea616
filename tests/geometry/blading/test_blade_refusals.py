"""A wheel that cannot be trusted is refused, with the place and the cause."""

from dataclasses import replace
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest
from blade_samples import SampleWheel, write_geomturbo, write_tables, write_turbogrid

from romashka.core.cylindrical import rotate

WHEEL = SampleWheel(splitter_start=None)
SAMPLE = WHEEL.points()
HUB, MIDDLE, TIP = SAMPLE.blades[0]


def knotted(section):
    section = section.copy()
    section[20:25], section[74:79] = section[78:73:-1].copy(), section[24:19:-1].copy()
    return section


def spiked(section):
    return np.vstack([section[:25], rotate(section[25:26], -0.2), section[26:]])


def sections(*chosen):
    return replace(SAMPLE, blades=[list(chosen)])


SLANTED = WHEEL.section(np.linspace(0.2, 0.7, WHEEL.side_points))


@pytest.mark.parametrize(
    ("sample", "words"),
    [
        (sections(HUB, knotted(MIDDLE), TIP), ("main_2.txt", "crosses itself")),
        (sections(HUB, MIDDLE, SLANTED, TIP), ("main_2.txt", "main_3.txt", "cross each other in the span")),
        (sections(HUB, MIDDLE, MIDDLE, TIP), ("main_2.txt", "main_3.txt", "same span")),
        (sections(HUB, MIDDLE, rotate(TIP, 0.7)), ("main_3.txt", "apart round the axis")),
        (sections(HUB, spiked(MIDDLE), TIP), ("main_2.txt", "spike")),
        (sections(HUB, MIDDLE[:50], TIP), ("main_2.txt", "one side is missing")),
        (sections(HUB, MIDDLE[:-12], TIP), ("main_2.txt", "broken off")),
        (sections(HUB, MIDDLE[:5], TIP), ("main_2.txt", "5 points")),
        (sections(MIDDLE, TIP), ("main_1.txt", "nearest to the hub")),
        (sections(HUB, WHEEL.section(0.8)), ("main_2.txt", "nearest to the shroud")),
        (sections(HUB), ("main_1.txt", "only section")),
        (replace(SAMPLE, hub=SAMPLE.hub[:-15]), ("hub.txt", "short of the blade's trailing edge")),
        (replace(SAMPLE, hub=np.vstack([SAMPLE.hub, SAMPLE.shroud])), ("hub.txt", "doubles back")),
        (replace(SAMPLE, shroud=SAMPLE.hub), ("hub.txt", "meets or crosses")),
        (replace(SAMPLE, hub=np.abs(SAMPLE.hub[:, ::-1])), ("hub.txt", "columns swapped")),
        (replace(SAMPLE, hub=SAMPLE.hub / 25.4), ("hub.txt", "blade in mm and the contour in in")),
        (replace(WHEEL, turn=0.3, length=0.3).points(), ("axial rotor",)),
    ],
    ids=lambda value: value[-1] if isinstance(value, tuple) else "",
)
def test_a_wrong_shape(tmp_path, refusal, sample, words):
    message = refusal(write_tables(tmp_path, sample))
    assert [word for word in words if word not in message] == [], message


def test_a_section_of_a_profile_file_is_named(tmp_path, refusal):
    message = refusal(write_turbogrid(tmp_path, sections(HUB, knotted(MIDDLE), TIP)))
    assert "profile.curve, section 2 of 'Main blade' (line 104)" in message


def test_a_wrong_unit(tmp_path, refusal):
    keys = write_tables(tmp_path, SAMPLE, "mm")
    assert '"mm" gives 400 mm' in refusal(keys, unit="m")
    assert "no length unit" in refusal(keys, unit=None)
    assert '"m" gives 400 mm' in refusal(write_tables(tmp_path, SAMPLE, "m"), unit="mm")
    assert "the file is in m" in refusal(write_geomturbo(tmp_path, SAMPLE), unit="mm")


def test_an_unusual_size_is_noted(tmp_path, read):
    assert '"mm" gives 400 mm' in read(write_tables(tmp_path, SAMPLE, "mm"), unit="cm").notes[0]


# Degrees and r*theta in millimetres are left out: at a radius near 57 mm they are the same numbers.
@pytest.mark.parametrize(
    ("written", "named", "unit"),
    [
        (*pair, unit)
        for pair in permutations(("theta", "theta_deg", "r*theta"), 2)
        for unit in ("mm", "in", "m")
        if "theta" in pair or unit != "mm"
    ],
)
def test_a_wrong_angle_does_not_pass_in_silence(tmp_path, read, written, named, unit):
    keys = write_tables(tmp_path, SAMPLE, unit, ("z", written, "r"))
    try:
        said = " ".join(read(keys, columns=("z", named, "r")).notes)
    except ValueError as error:
        said = str(error)
    assert "geometry.blading.columns" in said


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"columns": ("r", "theta", "z")}, "columns"),
        ({"columns": ("x", "y", "w")}, "It needs x, y and z"),
        ({"columns": ("section", "x", "y", "z")}, "3 columns, but 4 are named"),
        ({"columns": None}, "Give geometry.blading.columns"),
        ({"hub": None, "main": None}, "lacks hub and main"),
        ({"file": "wheel.geomTurbo"}, "leave out hub, shroud, main and columns"),
        ({"row": 1}, "rows of a .geomTurbo"),
        ({"main": "nowhere/*.txt"}, "no file matches"),
        ({"hub": "nowhere.txt"}, "no such file"),
    ],
)
def test_wrong_keys(tmp_path, refusal, changes, words):
    assert words in refusal(write_tables(tmp_path, SAMPLE) | changes)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("1.5 nan 2.5", "line 4: 'nan' is not a number"),
        ("O.5 1.5 2.5", "line 4: 'O.5' is not a number"),
        ("1.5 2.5", "line 4 is 2 wide"),
        ("1.5", "line 4 is 1 wide"),
        ("#DIV/0!,1.5,2.5", "'#DIV/0!' is not a number"),
        ("1.5 1e200 2.5", "too large"),
    ],
)
def test_a_spoilt_line(tmp_path, refusal, line, words):
    keys = write_tables(tmp_path, SAMPLE)
    lines = (file := tmp_path / "main_2.txt").read_text().split("\n")
    file.write_text("\n".join([*lines[:3], line, *lines[4:]]))
    assert words in refusal(keys)


@pytest.mark.parametrize("line", ["n/a,45", ",45", "170,#N/A"])
def test_a_spoilt_first_line_is_not_taken_for_a_title(tmp_path, refusal, line):
    keys = write_tables(tmp_path, SAMPLE, separator=",")
    Path(keys["hub"]).write_text(f"{line}\n{Path(keys['hub']).read_text()}")
    assert "hub.txt: line 1:" in refusal(keys)


@pytest.mark.parametrize("key", ["file", "hub"])
@pytest.mark.parametrize(
    ("content", "words"),
    [(b"", "empty"), (b"PK\x03\x04" + b"text" * 20, "not a text file"), (None, "limit is 20 MB")],
    ids=["empty", "binary", "huge"],
)
def test_a_file_of_another_kind(tmp_path, refusal, key, content, words):
    keys = (write_geomturbo if key == "file" else write_tables)(tmp_path, SAMPLE)
    Path(keys[key]).write_bytes(b"1 2\n" * 6_000_000 if content is None else content)
    assert words in refusal(keys)
