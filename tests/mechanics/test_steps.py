"""The public steps, as a script calls them."""

import math
import pickle
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import skfem
from hypothesis import given
from hypothesis import strategies as st
from loaded_discs import DISC, INNER, OUTER, SPIN_HOOP, STEEL, THICKNESS, bore_stress, fit_pressure
from reference_wheel import DUTY
from scipy.optimize import brentq
from skfem.helpers import ddot, sym_grad
from skfem.models.elasticity import lame_parameters, linear_stress
from validation.discs import disc_wheel

import romashka
from romashka import Load, RomashkaError, Support, Wheel, find_material, solve, solve_adaptive, solve_modes

DISC_FILE = Path(romashka.__file__).parent / "cases" / "data" / "disc.step"
LOAD, FREE = Load(speed="14000 rpm"), Support.free()


@pytest.fixture(scope="module")
def wheel():
    return Wheel.from_file(DISC_FILE)


@pytest.fixture(scope="module")
def solution():
    return solve(DISC, STEEL, LOAD, FREE)


@pytest.mark.parametrize("solver", ["tuned", "scikit-fem"])
@pytest.mark.parametrize("interference", [None, 0.04e-3])
def test_both_solvers_give_the_closed_form(solver, interference):
    support, speed = Support.shrink_fit(interference) if interference else FREE, 800.0
    found = solve(DISC, STEEL, Load(speed), support, solver=solver)
    assert found.solver == solver
    assert found.peak.value == pytest.approx(bore_stress(speed, fit_pressure(speed) if interference else 0), rel=0.01)
    assert found.safety_factor == pytest.approx(600e6 / found.peak.value)


def test_the_command_gives_what_the_steps_give(wheel):
    case = {"materials": ["13Cr4Ni"], "geometry": {"file": str(DISC_FILE)}, "load": {"speed": "14000 rpm"}}
    (row,), found = romashka.run(case).results, solve_adaptive(wheel, "13Cr4Ni", LOAD)
    assert (row.peak_von_mises_mpa, row.peak_uncertainty_mpa) == pytest.approx(
        (found.peak.value / 1e6, found.peak.error / 1e6)
    )
    assert (row.peak_status, row.peak_place, row.mass_kg) == (found.peak.status, found.peak.place, found.mass)


@given(st.floats(0, 1e5), st.floats(-200, 900))
def test_a_plain_number_is_in_si_units(rpm, celsius):
    load = Load(f"{rpm!r} rpm", temperature=f"{celsius!r} °C")
    assert (load.speed, load.temperature) == pytest.approx((rpm * math.pi / 30, celsius + 273.15))
    assert Load(np.float64(load.speed), temperature=load.temperature) == load == replace(load)


def test_plain_numbers_size_the_same_wheel_and_material():
    plain = DUTY | {"speed": 6750 * math.pi / 30, "tip_speed": 265.072, "mass_flow": np.int64(230), "inlet_density": 39}
    assert Wheel.from_duty(**plain, fillet_radius=0.008).design == Wheel.from_duty(**DUTY, fillet_radius="8 mm").design
    own = {"based_on": "Ti64", "density": np.float32(4500), "yield_strength": 7e8}
    assert (find_material("own", {"own": own}).density, find_material("own", {"own": own}).strength) == (4500, 7e8)


def test_a_speed_meant_as_rpm_is_pointed_out(solution):
    assert any("rad/s, not rpm" in text for text in solve(DISC, STEEL, Load(14000), FREE).warnings)
    assert any("rad/s, not rpm" in text for text in solve_modes(DISC, STEEL, Load(9000), nodal_diameters=2).warnings)
    assert not any("rad/s" in text for text in solution.warnings)


def test_a_fit_that_lets_go_is_pointed_out():
    fit, speed = Support.shrink_fit("0.04 mm", friction=0.1), 800.0
    capacity = 0.1 * fit_pressure(speed) * math.tau * INNER**2 * THICKNESS
    holding, slipping, free = solve(DISC, STEEL, [Load(speed), Load(speed, torque=1.1 * capacity), LOAD], fit)
    assert holding.torque_capacity == pytest.approx(capacity, rel=0.01)
    assert holding.lift_off_speed == pytest.approx(brentq(lambda at: fit_pressure(at) - 1, 0, 1e4), rel=0.01)
    assert not any("fit" in text for text in holding.warnings)
    assert "The fit slips" in slipping.warnings[0] and "lifts off the shaft" in free.warnings[0]


@pytest.mark.slow
def test_a_high_nodal_diameter_of_a_whole_disc_is_sought_when_asked_for(wheel):
    whole = Wheel.from_file(DISC_FILE, full_wheel=True).mesh(1.5)
    found, sector = (solve_modes(one, STEEL, LOAD, FREE, nodal_diameters=7) for one in (whole, wheel))
    assert found.frequencies[7][0] == pytest.approx(sector.frequencies[7][0], rel=0.05)
    with pytest.raises(RomashkaError, match="do not reach order 4"):
        _ = solve_modes(whole, STEEL, LOAD, FREE, nodal_diameters=0, orders=4).separation


def test_a_budget_that_ends_names_its_argument(wheel):
    found = solve_adaptive(wheel, STEEL, LOAD, FREE, max_time=1e-9)
    assert found.peak.status == "not-converged" and found.warnings[0].endswith("; raise max_time.")


def test_scikit_fem_finds_the_work_of_the_spin_in_the_exported_field(solution):
    """Clapeyron's theorem: twice the strain energy is the work of the loads."""
    basis, displacement = solution.to_skfem()
    field, hooke = basis.interpolate(displacement), linear_stress(*lame_parameters(210e9, 0.3))
    energy = skfem.Functional(lambda w: ddot(hooke(sym_grad(w.u)), sym_grad(w.u))).assemble(basis, u=field)
    work = skfem.Functional(lambda w: w.u[0] * w.x[0] + w.u[1] * w.x[1]).assemble(basis, u=field)
    assert energy == pytest.approx(7850 * LOAD.speed**2 * work, rel=1e-3)


def test_the_boundaries_of_the_scikit_fem_mesh_lie_where_they_are_named():
    mesh = DISC.to_skfem()
    x = {name: mesh.p[:2, mesh.facets[:, facets]] for name, facets in mesh.boundaries.items()}
    assert np.hypot(*x["bore"]) == pytest.approx(INNER) and np.hypot(*x["rim"]) == pytest.approx(OUTER)
    assert np.arctan2(*x["first_cut"][::-1]) == pytest.approx(0)
    assert np.arctan2(*x["second_cut"][::-1]) == pytest.approx(math.tau / DISC.sectors)
    assert sum(map(len, mesh.boundaries.values())) == len(mesh.boundary_facets())


def test_the_pyvista_grid_is_the_whole_wheel_in_millimetres(solution):
    grid = solution.to_pyvista()
    assert grid.bounds == pytest.approx(np.multiply([-OUTER, OUTER, -OUTER, OUTER, 0, THICKNESS], 1e3))
    on_bore = np.hypot(*grid.points[:, :2].T) < 1.0001e3 * INNER
    hoop_strain = SPIN_HOOP * LOAD.speed**2 / 210e9
    assert grid["displacement_mm"][on_bore, :2] == pytest.approx(hoop_strain * grid.points[on_bore, :2], abs=2e-4)
    assert solution.to_pyvista(whole_wheel=False)["von_mises_mpa"] == pytest.approx(solution.von_mises / 1e6)


def test_the_modes_of_an_annular_plate():
    """Code_Aster SDLS04, clamped at half its radius."""
    steel = find_material("own", {"own": {"based_on": "13Cr4Ni", "density": 7800, "youngs_modulus": 200e9}})
    modes = solve_modes(disc_wheel(0.1, 0.2, 0.001, 24, sectors=180), steel, Load(0), nodal_diameters=range(4), count=1)
    assert [modes.frequencies[d][0] for d in range(4)] == pytest.approx([79.26, 81.09, 89.63, 112.79], rel=0.01)
    grid = modes.to_pyvista(3)
    rim = np.hypot(*grid.points[:, :2].T) > 199.9
    angles = np.arctan2(grid.points[rim, 1], grid.points[rim, 0])
    assert abs(2 * np.mean(grid["shape"][rim, 2] * np.exp(3j * angles))) == pytest.approx(1, abs=0.01)
    with pytest.raises(RomashkaError, match=r"add 100 rpm to `speeds`"):
        modes.frequencies_at("100 rpm")


def test_fields_cannot_be_changed_under_a_later_result(solution):
    for array in (solution.von_mises, solution.stress, solution.displacement, solution.mesh.points):
        with pytest.raises(ValueError, match="read-only"):
            array *= 1e3


def test_a_solution_travels_between_processes(wheel):
    found = solve(wheel.mesh(), STEEL, LOAD, FREE)
    assert pickle.loads(pickle.dumps(found)).peak == found.peak


def test_a_script_needs_no_main_guard_and_prints_nothing(tmp_path):
    (tmp_path / "script.py").write_text(
        "import romashka\n"
        f"wheel = romashka.Wheel.from_file({str(DISC_FILE)!r})\n"
        "solution = romashka.solve_adaptive(wheel, 'Ti64', romashka.Load('9000 rpm'), romashka.Support.free())\n"
        "romashka.plot(solution).save('stress.png')\n"
        "print(solution.peak.status)\n"
    )
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, timeout=300)
    assert (done.stdout, done.stderr) == ("converged\n", "") and (tmp_path / "stress.png").stat().st_size > 10_000


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Load(), "missing a required argument: 'speed'"),
        (lambda: Load(None), "speed: write a number with its unit"),
        (lambda: Load(sped="1 rpm"), "Did you mean 'speed'"),
        (lambda: Load("1 mm"), "use one such as rpm"),
        (lambda: Load(math.nan), "not a finite number"),
        (lambda: Load(-1), "at least 0 rpm"),
        (lambda: Load(1, coating_thickness=0.2, coating_density=8900), "check its unit"),
        (lambda: Support("fixed"), r"Support.fixed\(\)"),
        (lambda: Support.shrink_fit(0), "above zero"),
        (lambda: Support.shrink_fit("1 mm", friction=12), "friction: .* at most 1"),
        (lambda: find_material(7850), "give a material's name"),
        (lambda: find_material("own", {"own": {"densty": 1}}), "Did you mean 'density'"),
        (lambda: Wheel("wheel.step"), "Wheel.from_file"),
        (lambda: Wheel.from_duty(speed="6750 rpm"), "tip_speed"),
        (lambda: Wheel.from_duty(**DUTY, filet_radius="8 mm"), "Did you mean 'fillet_radius'"),
        (lambda: Wheel.from_duty(**DUTY, fillet_radius=8), "fillet_radius"),
        (lambda: Wheel.from_file(None), "name of a file"),
        (lambda: Wheel.from_file("absent.step"), "absent.step"),
        (lambda: Wheel.from_file(DISC_FILE, file="other.step"), "as `path`"),
        (lambda: Wheel.from_duty(**{"sped" if key == "speed" else key: DUTY[key] for key in DUTY}), "mean 'speed'"),
        (lambda: romashka.WheelMesh(DISC.points, DISC.cells), r"Wheel.from_file\(path"),
        (lambda: DISC.wheel.to_file_coordinates([1, 2]), "give x, y and z"),
        (lambda: DISC.wheel.mesh("2 mm"), "give a plain number"),
        (lambda: solve_adaptive(DISC.wheel, STEEL, LOAD, max_time=np.ones(2)), "max_time: write a number"),
        (lambda: solve_modes(DISC, STEEL, LOAD, blade_count=np.ones(2)), "blade_count: "),
        (lambda: DISC.wheel.mesh(0.001), "scale: .* at least 0.1"),
        (lambda: solve(DISC.wheel, STEEL, LOAD), r"wheel.mesh\(\)"),
        (lambda: solve(DISC, LOAD, STEEL), "material: Load is the wrong type"),
        (lambda: solve(DISC, "steal", LOAD), "is not known"),
        (lambda: solve(DISC, STEEL, "14000 rpm"), r"romashka.Load\(speed"),
        (lambda: solve(DISC, STEEL, LOAD, Support.free), "with the brackets"),
        (lambda: solve(DISC, [], LOAD), "at least one"),
        (lambda: solve(DISC, [STEEL] * 2, [LOAD] * 3), "paired item by item"),
        (lambda: solve(DISC, STEEL, LOAD, solver="skfem"), "Did you mean 'scikit-fem'"),
        (lambda: solve(DISC, STEEL, LOAD, tolerance=0.02), "solve has no argument 'tolerance'"),
        (lambda: solve_adaptive(DISC, STEEL, LOAD), "mesh.wheel"),
        (lambda: solve_adaptive(DISC.wheel, STEEL, LOAD, tolerance=2), "tolerance: 200 % will not do"),
        (lambda: solve_modes(DISC, STEEL, LOAD, nodal_diameters=[40]), "from 0 to 36"),
        (lambda: solve_modes(DISC, STEEL, LOAD, count=0), "count: 0"),
        (lambda: solve_modes(DISC, STEEL, LOAD, nodal_diameters="driven"), "give `orders`"),
        (lambda: romashka.plot(DISC), "result of solve"),
    ],
)
def test_a_wrong_argument_is_refused_with_its_cure(call, words):
    with pytest.raises(RomashkaError, match=words):
        call()
