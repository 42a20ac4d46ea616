"""The [solver] table."""

from dataclasses import replace
from pathlib import Path

import pytest
from stress_cases import disc_stresses, sector_case

import romashka
from romashka.core import memory
from romashka.fem import reference


@pytest.fixture(scope="module")
def disc(tmp_path_factory):
    return sector_case(tmp_path_factory.mktemp("disc"), [(28, 0), (125, 0), (125, 4), (28, 4)])


def test_scikit_fem_refines_to_the_closed_form_and_the_tuned_solver_checks_it(disc):
    (row,) = romashka.run(disc | {"solver": {"kind": "scikit-fem", "verify": True}}).results
    assert (row.solver, row.solver_check.solver, row.peak_status) == ("scikit-fem", "tuned", "converged")
    assert row.peak_von_mises_mpa == pytest.approx(disc_stresses(28, 28, 125)[1], rel=0.01)


def test_the_report_states_the_difference(disc, tmp_path):
    result = romashka.run(disc, overrides={"solver.verify": True})
    (row,) = result.results
    assert (row.solver, row.solver_check.solver) == ("tuned", "scikit-fem")
    assert row.solver_check.unknowns == row.history[0].unknowns and 0 < row.solver_check.difference_percent < 0.01
    assert result.summary()[0].tone == "good"
    page = (result.save(tmp_path) / "report.html").read_text(encoding="utf-8")
    assert "The scikit-fem solver solved the first mesh again" in page and "Checked by" in page


def test_a_difference_is_a_warning_in_the_verdict(disc, monkeypatch):
    """The second solver is given a modulus 0.2 % too low."""
    moduli = reference._moduli
    monkeypatch.setattr(reference, "_moduli", lambda own: moduli(replace(own, young=own.young / 1.002)))
    result = romashka.run(disc, overrides={"solver.verify": True})
    assert result.results[0].solver_check.displacement_difference_percent == pytest.approx(0.2, rel=1e-3)
    verdict = result.summary()[0]
    assert verdict.tone == "caution" and "the two solvers disagree" in verdict.text
    assert "the two solvers differ by 0.2 %" in result.warnings[0]


def test_a_check_that_does_not_fit_in_memory_costs_no_result(disc, monkeypatch):
    monkeypatch.setattr(reference, "ASSEMBLY_BYTES", 10 * memory.memory_available())
    result = romashka.run(disc, overrides={"solver.verify": True})
    assert (result.results[0].peak_status, result.results[0].solver_check.difference_percent) == ("converged", None)
    assert "not verified. The scikit-fem solver" in result.warnings[0]
    with pytest.raises(romashka.RomashkaError, match=r"The scikit-fem solver, on .* GB"):
        romashka.run(disc, overrides={"solver.kind": "scikit-fem"})


def test_modes_refuses_the_static_solver_by_name(disc):
    with pytest.raises(romashka.RomashkaError, match=r'solver.kind = "scikit-fem" .* finds no modes'):
        romashka.modes(disc, overrides={"solver.kind": "scikit-fem"})


@pytest.mark.slow
@pytest.mark.parametrize("case", ["shrink-fit", "composite-coating"])
def test_the_solvers_agree_on_bladed_wheels_under_every_load(case):
    path = Path(romashka.__file__).parent / "cases" / f"{case}.toml"
    rows = romashka.run(path, overrides={"solver.verify": True, "mesh.refine": False}).results
    assert max(row.solver_check.difference_percent for row in rows) < 0.01
