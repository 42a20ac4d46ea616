"""Hill's cylinder, and a disc through its spin test, free and on a shaft."""

import math

import numpy as np

from romashka import Load, Support, solve_spin_test
from romashka.fem.forces import applied_forces
from romashka.fem.load_case import LoadCase, Pressure
from romashka.fem.model import Isotropic, MaterialField, RollerSupport, Supports
from romashka.fem.plastic.body import PlasticBody
from romashka.fem.plastic.limit import limit_load
from romashka.fem.tensors import hoop_stress

from ..discs import at_radius, disc_wheel, material, size
from ..meshes import sector, steps
from ..rows import Group, Row
from ..yielding_disc import Disc, Rings

TEXT = """
- **Hill's cylinder** ([Hill](bibliography.md#hill), chapter 5): radii 100 and 200 mm in plane strain,
  yield 240 MPa and no hardening. Its flow keeps the volume everywhere, so elements that lock would bear too much.
- **Free disc** (derived): radii 28 and 125 mm; 210 GPa, ν 0.3, 7850 kg/m³; yield 600 MPa, rising to 800 MPa at 10 %
  plastic strain. It is spun to 30,187.5 rpm and stopped.
- **The same disc on a shaft** (derived, as rings in plane stress): a fit of 0.25 mm on the diameter, which yields it
  at rest. It is spun to 28,000 rpm, stopped and taken off.

The [spin test](spin-test.md) page compares wheels with CalculiX.
"""
RPM = math.tau / 60
DISC = Disc(0.028, 0.125, 7850.0, 210e9, 0.3, 600e6, 2e9)
STEEL = {"density": 7850, "youngs_modulus": 210e9, "poisson_ratio": 0.3, "yield_strength": 600e6}
HARDENING = [{"plastic_strain": "10 %", "stress": "800 MPa"}]


def hills_cylinder() -> list[Row]:
    rows = []
    for across, allowed in ((2, 0.01), (6, 0.003)):
        body, tied = sector(steps(0.1, 0.2, across), steps(0, 0.04, 2), 12, across)
        ends = RollerSupport(np.union1d(body.nodes(third=0), body.nodes(third=0.04)), np.array([0.0, 0, 1]))
        supports = Supports(held=(ends,), sectors=tied.sectors, ties=tied.ties)
        solid = PlasticBody(body.mesh, MaterialField(Isotropic(210e9, 0.3), 7850.0), supports)
        pressure = LoadCase(surface=(Pressure(body.faces(body.nodes(first=0.1)), 1e6),))
        forces = applied_forces(solid.system.mesh, solid.system.inertia, pressure)
        found = limit_load(solid, np.full(solid.volumes.shape, 240e6), forces).factor
        quantity = f"collapse pressure, {across} elements across"
        rows.append(Row("Hill's cylinder", quantity, 2 / 3**0.5 * 240 * math.log(2), found, "MPa", allowed, body.size))
    return rows


def free_disc() -> list[Row]:
    wheel = disc_wheel(DISC.inner, DISC.outer, 0.002, rings=32)
    test = solve_spin_test(wheel, material(**STEEL, hardening=HARDENING), Load("25000 rpm"), Support.free())
    state, growth = test.elastic.state, test.permanent_growth
    hoop = at_radius(state, hoop_stress(test.residual_stress, wheel.points), DISC.inner)
    values = {
        "permanent growth of the bore": (0.03492, 1e3 * growth.bore, "mm", 0.01),
        "permanent growth of the rim": (0.01296, 1e3 * growth.tip, "mm", 0.01),
        "plastic strain at the bore": (0.3225, 100 * at_radius(state, test.plastic_strain, DISC.inner), "%", 0.01),
        "residual hoop stress at the bore": (-415.5, hoop / 1e6, "MPa", 0.01),
        "limit speed": (34053, test.limit_speed / RPM, "rpm", 0.002),
    }
    return [Row("Free disc", name, *own, size(wheel)) for name, own in values.items()]


def disc_on_a_shaft() -> list[Row]:
    rings, fit, speed = Rings(DISC), 0.25e-3, 28000 * RPM
    for condition in ((0, fit), (speed, fit), (0, fit), (0, -fit)):
        rings.go_to(*condition)
    wheel, steel = disc_wheel(DISC.inner, DISC.outer, 0.002, rings=32), material(**STEEL, hardening=HARDENING)
    test = solve_spin_test(wheel, steel, Load("20000 rpm"), Support.shrink_fit(fit), test_speed=speed)
    values = {
        "permanent growth of the bore": (1e3 * rings.displacement[0], 1e3 * test.permanent_growth.bore),
        "permanent growth of the rim": (1e3 * rings.displacement[-1], 1e3 * test.permanent_growth.tip),
    }
    return [Row("Disc on a shaft", name, *pair, "mm", 0.01, size(wheel)) for name, pair in values.items()]


GROUP = Group("Plasticity", 35, TEXT, (hills_cylinder, free_disc, disc_on_a_shaft))
