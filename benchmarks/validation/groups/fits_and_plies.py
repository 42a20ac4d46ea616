"""The shrink fit, the polar-orthotropic disc and a textbook laminate."""

import numpy as np

from romashka.fem.tensors import hoop_stress, radial_stress
from romashka.materials.laminates.failure import maximum_stress, tsai_wu
from romashka.materials.laminates.stack import Stack
from romashka.materials.ply_table import PlyTable
from romashka.studies.service.assess import assess_service
from romashka.studies.service.case import Service

from ..discs import GRAPHITE_EPOXY, at_radius, disc_wheel, material, size, solved
from ..rows import Group, Row

TEXT = """
- **Shrink fit** (derived): a thin disc of 750 mm on a solid shaft of 80 mm, 0.05 mm on the diameter; 207 GPa,
  ν 0.3, 7470 kg/m³.
- **Robinson's mean hoop stress** (derived): the free disc of radii 28 and 125 mm at 14,000 rpm.
- **Polar-orthotropic disc** (derived): radii 50 and 150 mm, Er 20 GPa, Eθ 320 GPa, νθr 0.3, 2000 kg/m³, 2000 rad/s.
- **Laminate**: worked examples of Kaw's *Mechanics of Composite Materials*, as quoted by other programs' tests, in
  T300/5208. The [0/90/0] laminate of 5 mm plies is pulled by spinning a wide, thin ring of it; the 60° ply bears
  σx = 2S, σy = -3S and τxy = 4S.
"""


def shrink_fit() -> list[Row]:
    wheel = disc_wheel(0.04, 0.375, 0.004, rings=32)
    steel = material(density="7470 kg/m^3", youngs_modulus="207 GPa", poisson_ratio=0.3, yield_strength="600 MPa")
    state = solved(wheel, steel, {"speed": "3000 rpm"}, kind="shrink-fit", diametral_interference="0.05 mm")
    fit = assess_service(state, Service(), np.max).fit
    assert fit is not None and fit.lift_off_speed_rpm is not None
    return [
        Row("Shrink fit", "pressure at rest", 63.95, fit.contacts[0].mean_pressure_mpa, "MPa", 0.01, size(wheel)),
        Row("Shrink fit", "lift-off speed", 3689.6, fit.lift_off_speed_rpm, "rpm", 0.01, size(wheel)),
    ]


def mean_hoop_stress() -> list[Row]:
    wheel = disc_wheel(0.028, 0.125, 0.004)
    steel = material(density="7850 kg/m^3", youngs_modulus="210 GPa", poisson_ratio=0.3, yield_strength="600 MPa")
    burst = assess_service(solved(wheel, steel, {"speed": "14000 rpm"}, kind="free"), Service(), np.max).burst
    return [Row("Free disc", "mean hoop stress", 111.97, burst.mean_hoop_stress_mpa or 0, "MPa", 0.01, size(wheel))]


def polar_orthotropic_disc() -> list[Row]:
    wheel = disc_wheel(0.05, 0.15, 0.002, rings=40, sectors=180)
    ply = GRAPHITE_EPOXY | {"youngs_modulus_1": "320 GPa", "youngs_modulus_2": "20 GPa", "poisson_ratio_12": 0.3}
    wound = material(density="2000 kg/m^3", ply=ply, layup="90", axes="polar")
    state = solved(wheel, wound, {"speed": "2000 rad/s"}, kind="free")
    hoop, radial = (measure(state.stress, wheel.points) / 1e6 for measure in (hoop_stress, radial_stress))
    values = {
        "hoop stress at the bore": (60.865, at_radius(state, hoop, 0.05)),
        "hoop stress at the rim": (95.350, at_radius(state, hoop, 0.15)),
        "largest radial stress": (12.389, radial.max()),
    }
    return [Row("Polar-orthotropic disc", name, *pair, "MPa", 0.01, size(wheel)) for name, pair in values.items()]


def cross_ply_laminate() -> list[Row]:
    radius, thickness, density, speed = 20.0, 0.015, 1600.0, 10.0
    wheel = disc_wheel(radius - 0.06, radius + 0.06, thickness, layers=4, sectors=12_000)
    laminate = material(density=f"{density} kg/m^3", ply=GRAPHITE_EPOXY, layup="90/0/90", axes="polar")
    state = solved(wheel, laminate, {"speed": f"{speed} rad/s"}, kind="free")
    pull = density * (speed * radius) ** 2
    modulus = pull * radius / at_radius(state, state.displacement[:, 0], radius)
    failure = pull * thickness / at_radius(state, state.utilisation, radius)
    return [
        Row("[0/90/0] laminate", "modulus Ex (derived)", 124.5, modulus / 1e9, "GPa", 0.01, size(wheel)),
        Row("[0/90/0] laminate", "first-ply failure Nx, Tsai-Wu", 7.277, failure / 1e6, "MN/m", 0.01, size(wheel)),
    ]


def angled_ply() -> list[Row]:
    stack = Stack(PlyTable.model_validate(GRAPHITE_EPOXY).as_ply(), (60.0,))
    stress = np.array([[2e6, -3e6, 0, 4e6, 0, 0]])
    own = stack.ply_stress(60.0, stress @ np.linalg.inv(stack.stiffness(np.zeros(1))[0]), stress)[0]
    return [
        Row("60° ply", "S at failure, Tsai-Wu", 22.39, 1 / float(tsai_wu(stack.ply, own)), "MPa", 0.001),
        Row("60° ply", "S at failure, maximum stress", 16.33, 1 / float(maximum_stress(stack.ply, own)), "MPa", 0.001),
    ]


GROUP = Group(
    "Fits and composites",
    30,
    TEXT,
    (shrink_fit, mean_hoop_stress, polar_orthotropic_disc, cross_ply_laminate, angled_ply),
)
