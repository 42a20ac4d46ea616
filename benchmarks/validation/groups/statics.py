"""Isotropic statics: the spinning disc, NAFEMS LE10 and LE11, and Code_Aster's spinning bar."""

from dataclasses import replace

import numpy as np

from romashka.core.arrays import Floats
from romashka.fem.load_case import LoadCase, Pressure, Spin
from romashka.fem.model import Isotropic, MaterialField, RollerSupport, Supports
from romashka.fem.static import solve_static

from ..meshes import block, cylindrical, sector, steps
from ..rows import Group, Row

STEEL = MaterialField(Isotropic(210e9, 0.3), 7850.0)
X, Y, Z = np.eye(3)
TEXT = """
- **Thin disc** (derived, plane stress): free, radii 28 and 125 mm, 4 mm thick, 210 GPa, ν = 0.3, 7850 kg/m³,
  14,000 rpm. One sector with cyclic ties, read on the mid-plane.
- **NAFEMS LE10**: a quarter of a thick elliptic plate with a hole, under 1 MPa, held along the mid-line of its
  outer face.
- **NAFEMS LE11**: a cylinder, taper and sphere heated by T = r + z, with both ends held axially. The reference has
  three digits.
- **Code_Aster SSLV104 and SSLV105**: a bar of 500 × 20 × 20 mm along (1, 1, 1), clamped at one end and spun about
  (1, 0, -1) at 3000 rad/s, without and with spin softening.
"""


def spinning_disc() -> list[Row]:
    body, supports = sector(steps(0.028, 0.125, 36, 1.6), steps(-0.002, 0.002, 2), sectors=72, around=2)
    (solution,) = solve_static(body.mesh, STEEL, supports, [LoadCase(Spin(14_000 * np.pi / 30))])
    ray = body.nodes(second=0, third=0)  # along x, so xx is radial and yy is hoop
    ray = ray[np.argsort(body.mesh.points[ray, 0])]
    radial, hoop = solution.stress[ray, :2].T / 1e6
    growth, radii = solution.displacement[ray, 0] * 1e3, body.mesh.points[ray, 0]
    figures = [
        ("hoop stress at the bore", 219.81, hoop[0], "MPa"),
        ("largest radial stress", 65.49, radial.max(), "MPa"),
        ("mean hoop stress", 111.97, np.trapezoid(hoop, radii) / np.ptp(radii), "MPa"),
        ("growth of the bore", 0.029309, growth[0], "mm"),
        ("largest displacement", 0.034512, growth.max(), "mm"),
    ]
    return [Row("Thin disc", *figure, 0.002, body.size) for figure in figures]


def thick_plate() -> list[Row]:
    def ellipses(outward: Floats, angle: Floats, height: Floats) -> tuple[Floats, Floats, Floats]:
        return (2 + 1.25 * outward) * np.cos(angle), (1 + 1.75 * outward) * np.sin(angle), height

    body = block(steps(0, 1, 10, 1.8), steps(0, np.pi / 2, 12, 1.7), steps(-0.3, 0.3, 12), ellipses)
    outer = body.nodes(first=1)
    held = (
        RollerSupport(body.nodes(second=0), Y),
        RollerSupport(body.nodes(second=np.pi / 2), X),
        RollerSupport(outer, X),
        RollerSupport(outer, Y),
        RollerSupport(body.nodes(first=1, third=0), Z),
    )
    load = LoadCase(surface=(Pressure(body.faces(body.nodes(third=0.3)), 1e6),))
    (solution,) = solve_static(body.mesh, STEEL, Supports(held=held), [load])
    stress = solution.stress[body.nodes(0, 0, 0.3)[0], 1] / 1e6
    return [Row("NAFEMS LE10", "σyy at point D", -5.38, stress, "MPa", 0.01, body.size)]


def heated_taper() -> list[Row]:
    root = np.sqrt(0.5)

    def outline(outward: Floats, angle: Floats, along: Floats) -> tuple[Floats, Floats, Floats]:
        """`along` runs from 0 to 1 over the sphere, on to 2 over the taper and to 3 over the cylinder."""
        inner_arc, outer_arc = np.minimum(along, 1) * np.pi / 4, np.minimum(along, 1) * np.arcsin(root / 1.4)
        rise, taper = np.interp(along, [1, 2, 3], [0, 0.69, 1.09]), np.clip(along - 1, 0, 1)
        outer_radius = (1 - taper) * 1.4 * np.cos(outer_arc) + taper
        radius = (1 - outward) * np.cos(inner_arc) + outward * outer_radius
        return cylindrical(radius, angle, (1 - outward) * np.sin(inner_arc) + outward * 1.4 * np.sin(outer_arc) + rise)

    along = np.concatenate([steps(0, 1, 20, 1.4), steps(1, 2, 12)[1:], steps(2, 3, 6)[1:]])
    body, cyclic = sector(steps(0, 1, 12, 1.4), along, sectors=120, around=1, shape=outline)
    supports = replace(cyclic, held=(RollerSupport(body.nodes(third=0), Z), RollerSupport(body.nodes(third=3), Z)))
    x, y, z = body.mesh.points.T
    heated = LoadCase(heating=np.hypot(x, y) + z)
    (solution,) = solve_static(body.mesh, replace(STEEL, expansion=2.3e-4), supports, [heated])
    stress = solution.stress[body.nodes(0, 0, 0)[0], 2] / 1e6
    return [Row("NAFEMS LE11", "σzz at point A", -105, stress, "MPa", 0.02, body.size)]


def spinning_bar() -> list[Row]:
    axes = np.array([[1, 1, 1], [1, 0, -1], [-1, 2, -1]]) / np.sqrt([[3], [2], [6]])
    across = steps(-0.01, 0.01, 2)
    body = block(steps(0, 0.5, 20), across, across, lambda *local: tuple(axes.T @ local))
    material, clamped = MaterialField(Isotropic(200e9, 0.0), 7800.0), Supports(fixed=body.nodes(first=0))
    rows = []
    for name, softening, reference in (("SSLV104", False, 8.4437), ("SSLV105", True, 8.7510)):
        load = LoadCase(Spin(3000.0, axis=(1, 0, -1)))
        (solution,) = solve_static(body.mesh, material, clamped, [load], spin_softening=softening)
        tip = 1e3 * solution.displacement[body.nodes(0.5, 0, 0)[0]]
        worst = tip[np.abs(tip - reference).argmax()]
        rows.append(Row(name, "tip displacement, worst component", reference, worst, "mm", 0.001, body.size))
    return rows


GROUP = Group("Isotropic statics", 10, TEXT, (spinning_disc, thick_plate, heated_taper, spinning_bar))
