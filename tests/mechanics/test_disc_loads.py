"""Each load on a flat disc, against its closed form."""

import numpy as np
import pytest
from classical_laminate import abd_matrix, thermal_resultants
from loaded_discs import (
    DENSITY,
    DISC,
    EXPANSION,
    FIT,
    INNER,
    MODULUS,
    OUTER,
    RPM,
    SPIN_HOOP,
    STEEL,
    STEEL_TABLE,
    THICKNESS,
    assessed,
    fit_pressure,
)
from validation.discs import GRAPHITE_EPOXY, at_radius, disc_wheel, material, solved

from romashka.core.cylindrical import radial_component
from romashka.core.errors import RomashkaError
from romashka.fem.load_case import LoadCase, Spin
from romashka.fem.static import solve_static
from romashka.fem.tensors import IDENTITY, hoop_stress
from romashka.inputs.case.document import read_document
from romashka.materials.library import find_material
from romashka.mechanics.loads.shrink_fit import bore_surface
from romashka.mechanics.loads.surface_loads import surface_forces
from romashka.studies.impeller.loads import LoadTable, SupportTable

AT_REST = {"speed": "0 rpm"}


def hoop_at(state, radius):
    return at_radius(state, hoop_stress(state.stress, state.mesh.points), radius)


def growth_at(state, radius):
    return at_radius(state, radial_component(state.displacement, state.mesh.points), radius)


def test_a_hot_rim_pulls_the_bore_and_is_itself_compressed():
    state = solved(DISC, STEEL, AT_REST | {"inlet_temperature": "40 °C", "outlet_temperature": "140 °C"}, kind="free")
    # A free edge has E α (mean temperature - its own), and it grows with the mean temperature, 90 °C.
    expected = MODULUS * EXPANSION * 50
    assert [hoop_at(state, INNER), hoop_at(state, OUTER)] == pytest.approx([expected, -expected], rel=0.005)
    assert growth_at(state, OUTER) == pytest.approx(EXPANSION * 70 * OUTER, rel=0.001)


@pytest.mark.parametrize("kind", ["fixed", "free"])
def test_even_warming_swells_the_wheel_without_stress(kind):
    state = solved(DISC, STEEL, AT_REST | {"temperature": "120 °C"}, kind=kind)
    assert state.von_mises.max() < 1 and state.stress_jump.max() < 1
    assert growth_at(state, OUTER) == pytest.approx(EXPANSION * 100 * OUTER)
    assert assessed(state).margins[0].safety_factor is None


def test_a_warm_wheel_is_softer_and_weaker():
    rows = [{"temperature": "220 °C", "youngs_modulus": "105 GPa", "yield_strength": "200 MPa"}]
    steel = material(**STEEL_TABLE | {"at_temperature": rows})
    cold, warm = (
        solved(DISC, steel, {"speed": "9000 rpm", "temperature": t}, kind="free") for t in ("20 °C", "220 °C")
    )
    assert warm.utilisation == pytest.approx(3 * cold.utilisation, rel=1e-4)
    assert growth_at(warm, OUTER) == pytest.approx(2 * growth_at(cold, OUTER) + EXPANSION * 200 * OUTER)


@pytest.mark.parametrize("kind", ["fixed", "free"])
@pytest.mark.parametrize("drive", [{"torque": "100 N*m"}, {"power": "0.1 W"}])
def test_torque_passes_through_the_disc_as_shear(kind, drive):
    state = solved(DISC, STEEL, {"speed": "0.001 rad/s"} | drive, kind=kind)
    radius = np.sqrt(INNER * OUTER)
    shear = 100 / (2 * np.pi * radius**2 * THICKNESS)
    assert at_radius(state, state.von_mises, radius) == pytest.approx(np.sqrt(3) * shear, rel=0.005)


def test_a_coating_acts_as_a_heavier_disc():
    coating = {"thickness": "0.1 mm", "density": "7850 kg/m^3"}
    state = solved(DISC, STEEL, {"speed": "1000 rad/s", "coating": coating}, kind="free")
    on_rim = 1e-4 * DENSITY * 1000**2 * OUTER  # a radial pull
    assert hoop_at(state, INNER) == pytest.approx(
        1.1 * SPIN_HOOP * 1000**2 + 2 * on_rim * OUTER**2 / (OUTER**2 - INNER**2), rel=0.002
    )
    volume = 1.1 * np.pi * (OUTER**2 - INNER**2) * THICKNESS + 2 * np.pi * OUTER * THICKNESS * 1e-4
    assert state.mass == pytest.approx(DENSITY * volume, rel=1e-5)


def test_a_hollow_shaft_of_another_metal_yields_and_grows_by_itself():
    state = solved(DISC, STEEL, {"speed": "7000 rpm"}, **FIT, shaft_material="Ti64", shaft_inner_diameter="40 mm")
    for contact in assessed(state).fit.contacts:
        expected = fit_pressure(contact.speed_rpm * RPM, hollow=0.02, modulus=113.8e9, poisson=0.342, density=4430)
        assert contact.mean_pressure_mpa == pytest.approx(expected / 1e6, rel=0.002)


def test_a_shaft_that_expands_more_tightens_the_fit():
    state = solved(DISC, STEEL, AT_REST | {"temperature": "45 °C"}, **FIT, shaft_material="Al 7075-T6")
    interference = 0.04e-3 + 2 * INNER * 25 * (23.6e-6 - EXPANSION)
    expected = fit_pressure(0, interference, modulus=71.7e9, poisson=0.33)
    assert assessed(state).fit.contacts[0].mean_pressure_mpa == pytest.approx(expected / 1e6, rel=0.002)


def test_past_lift_off_the_wheel_is_free():
    fitted, free = (solved(DISC, STEEL, {"speed": "14000 rpm"}, **support) for support in (FIT, {"kind": "free"}))
    assert fitted.stress == pytest.approx(free.stress, abs=1.0)
    assert fitted.is_on_shaft(11000 * RPM) and not fitted.is_on_shaft(12000 * RPM)


def _all_loads_at_once(state):
    """With the fit's pressure among the nodal forces, and the thermal strain less the bore's even swelling."""
    model, speed = state.model, state.model.load.speed
    weights = state.response.factors(speed)
    forces = [weights[name, 0] * unit for name, unit in surface_forces(state.mesh, model.load, model.support).items()]
    if fit := state.response.fit:
        forces.append(np.tensordot(fit.pressures(weights), bore_surface(state.mesh, model.support).forces, axes=1))
    thermal = model.thermal_strain()
    initial = thermal - model.bore_expansion(thermal) * IDENTITY
    return LoadCase(Spin(speed), forces=np.sum(forces, axis=0), initial_strain=initial)


@pytest.mark.parametrize("support", [FIT, {"kind": "fixed"}])
def test_the_sum_of_the_loads_is_one_solve_of_them_all(support):
    load = {"speed": "6000 rpm", "torque": "50 N*m", "inlet_temperature": "30 °C", "outlet_temperature": "45 °C"}
    state = solved(DISC, STEEL, load | {"coating": {"thickness": "0.1 mm", "density": "2 g/cm^3"}}, **support)
    model = state.model
    (solution,) = solve_static(model.body, model.material_field(), model.supports, [_all_loads_at_once(state)])
    assert state.stress == pytest.approx(solution.stress, abs=1e-4 * state.von_mises.max())
    assert state.stress_jump == pytest.approx(solution.stress_jump, abs=1e-4 * state.von_mises.max())
    assert np.abs(solution.relief).max() < 1e-6


def test_the_order_of_the_plies_warps_a_warm_ring():
    """Far from its axis a ring cannot curl round the hoop, so its section curls as a strip held in that direction."""
    radius, thickness, layup = 1.0, 0.004, (0, 90) * 4
    ply = GRAPHITE_EPOXY | {"thermal_expansion_1": "0.02e-6 1/K", "thermal_expansion_2": "22.5e-6 1/K"}
    laminate = material(density="1600 kg/m^3", ply=ply, layup=layup, axes="polar")
    ring = disc_wheel(radius - 0.02, radius + 0.02, thickness, rings=20, layers=4, sectors=2000)
    state = solved(ring, laminate, AT_REST | {"temperature": "120 °C"}, kind="free")
    offsets = np.hypot(*ring.points[:, :2].T) - radius
    middle = np.abs(offsets) < 0.01
    curvature = -2 * np.polyfit(offsets[middle], state.displacement[middle, 2], 2)[0]
    loads = 100 * thermal_resultants(layup, thickness, (0.02e-6, 22.5e-6))
    # The narrow section is free to roll, which is a curvature round the hoop: so the whole of the theory applies.
    assert curvature == pytest.approx(np.linalg.solve(abd_matrix(layup, thickness), loads)[3], rel=0.02)
    assert "unbalanced" in state.warnings[0]


@pytest.mark.parametrize(
    ("made_of", "load", "support", "words"),
    [
        (STEEL, {"inlet_pressure": "1 MPa", "outlet_pressure": "2 MPa"}, {}, "needs a flow passage"),
        (STEEL, {}, FIT | {"diametral_interference": "0.04 m"}, "diametral_interference.*check its unit"),
        (STEEL, {}, FIT | {"shaft_inner_diameter": "60 mm"}, "shaft_inner_diameter.*56 mm"),
        (STEEL, {}, FIT | {"shaft_material": "oak"}, "shaft_material.*'oak'"),
        (find_material("carbon-magnesium"), {"temperature": "80 °C"}, {}, "thermal_expansion"),
        (find_material("30ХН2МФА"), {"temperature": "500 °C"}, {}, "outside the data"),
        (material(hub="Ti64", blades="Ti64", shroud="7075"), {}, {}, "is one piece"),
        (material(density="1600 kg/m^3", ply=GRAPHITE_EPOXY), {}, {}, 'axes = "polar"'),
        (material(density="1600 kg/m^3", ply=GRAPHITE_EPOXY, axes="polar"), {}, FIT, "shaft_material"),
    ],
)
def test_a_case_that_cannot_be_solved_is_refused(made_of, load, support, words):
    with pytest.raises(RomashkaError, match=words):
        solved(DISC, made_of, AT_REST | load, **support)


@pytest.mark.parametrize(
    ("section", "table", "words"),
    [
        (LoadTable, {"outlet_pressure": "7 MPa"}, "both inlet_pressure"),
        (LoadTable, {"inlet_pressure": "7 MPa", "outlet_pressure": "5 MPa"}, "swap"),
        (LoadTable, {"temperature": "9 °C", "inlet_temperature": "9 °C", "outlet_temperature": "9 °C"}, "either"),
        (LoadTable, {"torque": "1 N*m", "power": "1 kW"}, "either"),
        (LoadTable, {"speed": "0 rpm", "power": "1 kW"}, "at rest"),
        (LoadTable, {"temperature": "-300 °C"}, "temperature"),
        (LoadTable, {"coating": {"thickness": "0.3 m", "density": "2 g/cm^3"}}, "check its unit"),
        (SupportTable, {"kind": "shrink-fit"}, "diametral_interference"),
    ],
)
def test_keys_that_do_not_go_together_are_refused(section, table, words):
    with pytest.raises(RomashkaError, match=words):
        read_document(table).parse(section)


def test_an_interference_without_a_fit_is_not_dropped_silently():
    assert "has no effect" in SupportTable(diametral_interference="0.04 mm").warnings[0]
