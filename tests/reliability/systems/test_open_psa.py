import math
import random
import subprocess
from contextlib import suppress
from xml.etree import ElementTree

import pytest

from romashka import RomashkaError, tree

PLANT = """<opsa-mef>
<define-fault-tree name="plant"><label>Цех</label>
<define-gate name="top"><or>
  <and><basic-event name="pump-1"/><event name="pump-2"/></and>
  <and><house-event name="winter"/><basic-event name="heater"/><not><basic-event name="valve"/></not></and>
  <gate name="vote"/>
</or></define-gate>
<define-gate name="vote"><atleast min="2">
  <basic-event name="valve"/><basic-event name="seal"/><xor><basic-event name="heater"/><basic-event name="fan"/></xor>
</atleast></define-gate>
</define-fault-tree>
<define-CCF-group name="pumps" model="beta-factor">
  <members><basic-event name="pump-1"/><basic-event name="pump-2"/></members>
  <distribution><exponential><parameter name="rate"/><system-mission-time/></exponential></distribution>
  <factor level="2"><float value="0.1"/></factor>
</define-CCF-group>
<model-data>
<define-parameter name="rate" unit="hours-1"><mul><int value="2"/><float value="1e-4"/></mul></define-parameter>
<define-house-event name="winter"><constant value="true"/></define-house-event>
<define-basic-event name="heater"><float value="0.05"/></define-basic-event>
<define-basic-event name="fan"><uniform-deviate>
  <float value="0.1"/><float value="0.3"/>
</uniform-deviate></define-basic-event>
<define-basic-event name="valve">
  <lognormal-deviate><float value="0.02"/><float value="3"/><float value="0.95"/></lognormal-deviate>
</define-basic-event>
<define-basic-event name="seal">
  <Weibull><float value="4000"/><float value="2"/><float value="200"/><system-mission-time/></Weibull>
</define-basic-event>
</model-data>
</opsa-mef>"""
HOURS = {"mission_time": "1000 h"}


def by_hand(winter=True):
    pump, seal = -math.expm1(-0.2), -math.expm1(-(0.2**2))
    pumps = 1 - (1 - 0.1 * pump) * (1 - (0.9 * pump) ** 2)
    odd = 0.05 * 0.8 + 0.95 * 0.2
    valve_failed = 1 - (1 - seal) * (1 - odd)
    valve_sound = 0.05 + 0.95 * 0.2 * seal if winter else seal * odd
    return 1 - (1 - pumps) * (1 - 0.02 * valve_failed - 0.98 * valve_sound)


@pytest.fixture
def written(tmp_path):
    def write(text, encoding="utf-8", name="plant.xml"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return write


def test_every_construct_against_a_hand_calculation(written):
    result = tree(written(PLANT), overrides=HOURS)
    assert result.probability == pytest.approx(by_hand(), rel=1e-12)
    assert result.bounds.probability_low < result.probability < result.bounds.probability_high


def test_scram_agrees(written, needs):
    command = [needs("scram"), "--bdd", "--probability", "true", "--ccf", "true", "--mission-time", "1000"]
    report = subprocess.run([*command, written(PLANT.replace("Цех", "shop"))], capture_output=True, check=True).stdout
    theirs = ElementTree.fromstring(report).find(".//sum-of-products").get("probability")
    assert tree(written(PLANT), overrides=HOURS).probability == pytest.approx(float(theirs), rel=1e-5)


def test_a_toml_file_lays_variants_over_an_xml_file(written):
    written(PLANT)
    case = written('file = "plant.xml"\nmission_time = "1000 h"\nvariants.summer.houses.winter = false', name="a.toml")
    assert tree(case).variants[0].probability == pytest.approx(by_hand(winter=False), rel=1e-12)


def test_the_default_mission_time_is_announced(written):
    result = tree(written(PLANT))
    assert result.mission_time_h == 8760
    assert any("8760 h is used" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("declared", "encoding"),
    [("UTF-8", "utf-8-sig"), ("UTF-16", "utf-16"), ("UTF-8", "utf-16"), ("windows-1251", "cp1251"),
     ("KOI8-R", "koi8-r"), ("IBM866", "cp866"), ("windows-1251", "utf-8"), ("UTF-8", "cp1251")],
)  # fmt: skip
def test_encodings(written, declared, encoding):
    text = f'<?xml version="1.0" encoding="{declared}"?>\r\n' + PLANT.replace('"top"', '"Отказ цеха"')
    result = tree(written(text, encoding, "Дерево 1.XML"), overrides=HOURS)
    assert (result.top, result.probability) == ("Отказ цеха", pytest.approx(by_hand()))


def test_deeply_nested_formulas(written):
    nested = "<not>" * 3001 + '<basic-event name="a"/>' + "</not>" * 3001
    event = '<define-basic-event name="a"><float value="0.25"/></define-basic-event>'
    assert (
        tree(written(f'<opsa-mef><define-gate name="g">{nested}</define-gate>{event}</opsa-mef>')).probability == 0.75
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("xor>", "imply>", "gate 'vote': <imply> is not supported"),
        ("Weibull>", "periodic-test>", "event 'seal': <periodic-test> is not supported"),
        ("beta-factor", "MGL", "'pumps': the model 'MGL' is not supported"),
        ("<model-data>", '<define-event-tree name="fire"/><model-data>', "<define-event-tree> 'fire' is not supported"),
        ("<model-data>", '<include file="more.xml"/><model-data>', "<include> is not supported"),
        ("hours-1", "years-1", 'parameter .rate.: unit="years-1"'),
        ('"0.05"', '"1.05"', "event 'heater': its probability is 1.05"),
        ('"0.05"', '"NaN"', "event 'heater'"),
        ('"1e-4"', '"-1e-4"', "'pumps'.*negative"),
        ('<int value="2"/>', '<parameter name="rate"/>', "cycle: 'rate'"),
        ('<int value="2"/>', "<neg>" * 99 + '<int value="2"/>' + "</neg>" * 99, "nest 50 deep"),
        ('<basic-event name="seal"/>', '<gate name="top"/>', "cycle: (top -> vote -> top|vote -> top -> vote)"),
        ('<basic-event name="seal"/>', '<basic-event name="seel"/>', "'vote' holds 'seel'.*Did you mean 'seal'"),
        ('min="2"', 'min="4"', "'vote': it asks for 4 of 3"),
        ('event name="fan"><u', 'event name="heater"><u', "'heater' is defined twice"),
        ('<gate name="vote"/>', "", "key 'top'.*top, vote"),
        ("</or>", "</and>", "not well-formed.*line 7"),
        ("<opsa-mef>", '<!DOCTYPE a [<!ENTITY name "text">]><opsa-mef>', "entities"),
    ],
    ids=lambda value: value[:24],
)
def test_refusals_name_the_file_and_the_construct(written, old, new, message):
    with pytest.raises(RomashkaError, match=rf"plant\.xml: .*{message}"):
        tree(written(PLANT.replace(old, new)), overrides=HOURS)


@pytest.mark.slow
def test_damaged_files_give_an_answer_or_our_error(written):
    source, solved = random.Random(7), 0
    tags = sorted({element.tag for element in ElementTree.fromstring(PLANT).iter()} | {"div", "nor", "beta-deviate"})
    for _ in range(200):
        root = ElementTree.fromstring(PLANT)
        element = source.choice(list(root.iter()))
        change = source.randrange(4)
        if change == 0:
            element.tag = source.choice(tags)
        elif change == 1:
            element[:] = list(element)[1:] if source.random() < 0.5 else list(element) * 2
        else:
            values = ["", "0", "-1", "1e308", "1e-320", "inf", "top", "rate", "pumps", "²"]
            element.attrib = dict.fromkeys(element.attrib, source.choice(values))
        with suppress(RomashkaError):
            result = tree(written(ElementTree.tostring(root, "unicode")), overrides={"monte_carlo.samples": 100})
            assert 0 <= result.probability <= 1
            solved += 1
    assert 0 < solved < 200
