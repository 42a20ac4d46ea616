"""`diagnose` as users call it: training, a saved model, strange and broken records."""

import json

import numpy as np
import pytest
from motor_signals import FAULTS, noisy_currents, three_phase

import romashka
from romashka import RomashkaError
from romashka.reliability.diagnosis import training
from romashka.reliability.diagnosis.damage import damage_class
from romashka.reliability.diagnosis.network import Example, fit_network

SEVERITY = {"severity": {"Misalignment": 0.6, "turn short": 1}}


def write(path, header, recordings):
    """`recordings` maps the leading cells of a row to the samples."""
    lines = [",".join([*names, *map(str, row)]) for names, rows in recordings.items() for row in rows.round(5)]
    path.write_text("\n".join([header, *lines]).replace("nan", ""), encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def trained(tmp_path_factory):
    folder, generator = tmp_path_factory.mktemp("motor"), np.random.default_rng(1)
    recordings = {
        (kind, f"{n}{kind}", str(n % 2)): noisy_currents(kind, generator) for kind in FAULTS for n in range(4)
    }
    result = romashka.diagnose(
        write(folder / "a.csv", "label,record,repetition,ia,ib,ic", recordings), overrides=SEVERITY
    )
    return result, result.save(folder / "out")


@pytest.mark.slow
def test_training_reports_held_out_accuracy(trained):
    found = trained[0].training
    assert (found.folds, found.left_out, found.accuracy) == (2, "repetitions", 1)
    assert found.accuracy_interval == pytest.approx((0.05 ** (1 / 12), 1))
    assert found.confusion == ((4, 0, 0), (0, 4, 0), (0, 0, 4))


@pytest.mark.slow
def test_a_saved_model_judges_new_records_and_goes_on_past_broken_ones(trained, tmp_path):
    generator = np.random.default_rng(2)
    recordings = {(kind,): noisy_currents(kind, generator) for kind in FAULTS}
    recordings[("larger motor",)] = noisy_currents("healthy", generator, rms=300)
    recordings[("open phase",)] = noisy_currents("healthy", generator) * [1, np.nan, 1]
    recordings[("slow logger",)] = three_phase(130, 0.11)
    result = romashka.diagnose(write(tmp_path / "b.csv", "unit,ia,ib,ic", recordings), model=trained[1])
    *sound, larger, broken, slow = result.records
    assert [record.kind for record in sound] == list(FAULTS)
    assert [record.damage_class for record in sound] == ["no damage", "critical", "damage"]
    assert sound[2].damage_index == pytest.approx(0.6, abs=0.03)
    assert [record.unlike_training for record in (*sound, larger)] == [False, False, False, True]
    assert "phase B is missing" in broken.problem and broken.damage_index is None
    assert "which the model uses" in slow.problem and slow.harmonics
    assert len(result.warnings) == 3
    assert "unlike the training data" in (result.save(tmp_path / "out") / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"format": 2}, "later romashka"),
        ({"content": None}, "not a diagnosis model"),
        ({"hidden_biases": [0.0]}, "damaged"),
        ({"severities": [0, 1, float("nan")]}, "damaged"),
        ({"kinds": 3}, "damaged"),
        ({"training_recordings": None}, "damaged"),
    ],
)
@pytest.mark.slow
def test_a_model_is_plain_json_and_a_damaged_one_is_refused(trained, tmp_path, changes, message):
    content = json.loads((trained[1] / "model.json").read_text(encoding="utf-8"))
    (tmp_path / "model.json").write_text(json.dumps(content | changes))
    with pytest.raises(RomashkaError, match=message):
        romashka.diagnose(write(tmp_path / "b.csv", "ia,ib,ic", {(): three_phase(99, 0.05)}), model=tmp_path)


def test_labels_that_mean_nothing_score_no_better_than_chance(monkeypatch):
    """Each recording's windows are near copies: a split that parted them would score close to 100 %."""
    monkeypatch.setattr(training, "choose_recipe", lambda examples: training.Recipe("all", 0.003))
    generator = np.random.default_rng(3)
    examples = [
        Example({f"load: {n}": generator.normal() + generator.normal(0, 0.01, 5) for n in range(8)}, "ab"[number % 2])
        for number in range(40)
    ]
    outputs = training.cross_validate(examples, lambda *_: None)
    assert sum(training.likeliest(found) == one.kind for found, one in zip(outputs, examples, strict=True)) < 29


def test_settings_are_chosen_without_the_held_out_repetition(monkeypatch):
    seen = []

    def choose(examples):
        seen.append({example.repetition for example in examples})
        return training.Recipe("all", 0.3)

    monkeypatch.setattr(training, "choose_recipe", choose)
    examples = [Example({"load: x": np.array([ord(kind) / 1])}, kind, n) for kind in "ab" for n in "123"]
    training.cross_validate(examples, lambda *_: None)
    assert seen == [{"2", "3"}, {"1", "3"}, {"1", "2"}]


def test_two_kinds_have_two_outputs():
    examples = [Example({"x": np.array([value])}, kind) for value, kind in ((0.0, "low"), (100.0, "high"))]
    assert fit_network(examples, ["x"], 0.003).outputs({"x": np.array([99.0])})["high"] > 0.95


@pytest.mark.parametrize(
    "header",
    [
        "time (ms),ia,ib,ic,ua (kV),ub (kV),uc (kV),bearing (°C)",
        "t [ms],I1,I2,I3,V1 [kV],V2 [kV],V3 [kV],T bearing",
        "Время (мс),Ток фазы А (А),Ток фазы В (А),Ток фазы С (А),Uа (кВ),Uв (кВ),Uс (кВ),Температура подшипника",
    ],
)
def test_measurements_need_no_model_and_follow_the_headers_units(tmp_path, header):
    signals = [np.arange(177) / 2, three_phase(177, 0.0249, lag=0.5), three_phase(177, 0.0249, 3.5), np.full(177, 61)]
    (record,) = romashka.diagnose(write(tmp_path / "c.csv", header, {(): np.column_stack(signals)})).records
    first = record.harmonics[0]
    assert (record.frequency_hz, first.current_a, first.voltage_v) == pytest.approx((49.8, 10, 3500), rel=1e-5)
    assert first.angle_deg == pytest.approx(np.degrees(0.5), abs=1e-3)
    assert list(record.temperatures_c.values()) == [61] and record.damage_index is None


@pytest.mark.parametrize(
    ("header", "recordings", "message"),
    [
        ("ia,ib", {(): three_phase(99, 0.05)[:, :2]}, "current of phase C"),
        ("label,ia,ib,ic", {(kind,): three_phase(99, 0.05) for kind in "xy"}, "two sound recordings each"),
        ("label,record,ia,ib,ic", {(k, n): three_phase(99, 0.05) for k in "xy" for n in "12"}, "severity.LABEL=0"),
        ("time,ia,ib,ic", {(): np.column_stack([np.r_[0:50, 51:100], three_phase(99, 0.05)])}, "not evenly spaced"),
    ],
)
def test_bad_tables_are_refused_with_the_cure(tmp_path, header, recordings, message):
    with pytest.raises(RomashkaError, match=message):
        romashka.diagnose(write(tmp_path / "d.csv", header, recordings))


def test_class_limits_are_those_of_the_paper():
    assert [damage_class(index) for index in (0.45, 0.46, 0.8, 0.81)] == ["no damage", "damage", "damage", "critical"]
