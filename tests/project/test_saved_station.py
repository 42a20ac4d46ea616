"""Files of format 1, as users keep them. They are never edited or written again: every release must open them."""

import json
import math
from pathlib import Path

import pytest

import romashka

SAVED = Path(__file__).parent / "saved" / "format-1"


def test_a_block_diagram_with_a_saved_fit():
    result = romashka.blocks(SAVED / "blocks.toml")
    units = 1 - 0.2 * (1 - 0.9**2)
    # The fit is of lives.csv: 4 failures in 20,000 h.
    assert result.reliability == pytest.approx(units * math.exp(-1000 * 4 / 20_000))
    assert result.variants[0].reliability == pytest.approx(units)


def test_a_fault_tree():
    alarm = 3 * 0.1**2 * 0.9 + 0.1**3
    assert romashka.tree(SAVED / "tree.toml").probability == pytest.approx(1 - (1 - alarm) * math.exp(-(0.1**2)))


def test_a_ranking_with_a_saved_diagnosis():
    records = json.loads((SAVED / "diagnose-result" / "results.json").read_text(encoding="utf-8"))["records"]
    damage = next(record["damage_index"] for record in records if record["name"] == "turn short 0")
    found = {unit.name: unit.priority for unit in romashka.risk(SAVED / "risk.toml").units}
    assert found == pytest.approx({"given": 0.005 * 0.2 * 0.5, "diagnosed": 0.005 * -math.expm1(-0.5) * damage})


def test_a_diagnosis_with_a_saved_model():
    assert [record.kind for record in romashka.diagnose(SAVED / "diagnose.toml").records] == ["healthy", "turn short"]


def test_residual_lives():
    lives = [unit.life for unit in romashka.residual_life(SAVED / "residual-life.toml").units]
    assert lives == pytest.approx([4 / 0.0004, 4 / 0.0005], rel=1e-3)


def test_an_overhaul_interval():
    # The fuel costs 16,667 an hour and so 0.01333 t more at age t; √(2 × cost / 0.01333) is a quarter of the life.
    assert romashka.overhaul(SAVED / "overhaul.toml").best.interval_h == pytest.approx(25_000)


def test_an_investment():
    assert romashka.invest(SAVED / "invest.toml").npv == pytest.approx(-1100 + 700 / 1.1 + 700 / 1.21)


def test_emissions():
    assert romashka.emissions(SAVED / "emissions.toml").yearly_mass_t == pytest.approx(14)


def test_an_upgrade():
    def yearly_cost(rate):
        failures = 8000 * rate / (1 + 100 * rate)
        return failures * (100 * 1000 + 20_000 + 5000)

    saving = yearly_cost(1e-4) - yearly_cost(1e-5) - 1000
    assert romashka.upgrade(SAVED / "upgrade.toml").alternatives[0].npv == pytest.approx(saving / 1.1 - 50_000)
