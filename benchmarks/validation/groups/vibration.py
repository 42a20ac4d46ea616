"""Natural frequencies: a rotating cantilever and plate, Code_Aster SDLS04 and NAFEMS FV42."""

import numpy as np

from romashka.core.arrays import Floats
from romashka.fem.load_case import LoadCase, Spin
from romashka.fem.modal.operators import Prestress
from romashka.fem.modal.spectrum import HarmonicSolver
from romashka.fem.modal.system import ModalSystem
from romashka.fem.model import Isotropic, MaterialField, Mesh, RollerSupport, Supports
from romashka.fem.static import solve_static

from ..meshes import block, sector, steps
from ..rows import Group, Row

TEXT = """
- **Rotating cantilever** (Wright et al., 1982; beam theory): clamped on the axis and bending along it. Speeds and
  frequencies are times √(mL⁴/EI). Ours is a solid bar of 1000 × 20 × 10 mm. Its first mode in the plane falls below
  this one on the way, so the rows also prove that a mode is followed by its shape.
- **Rotating plate** (CalculiX): 328 × 28 × 3 mm on a rigid hub of radius 150 mm, width along the axis, 217 GPa,
  ν = 0.3, 7850 kg/m³. Without spin softening it would give 103.7 Hz.
- **Code_Aster SDLS04** (plate theory): an annular plate clamped at radius 100 mm and free at 200 mm, 1 mm thick,
  200 GPa, ν = 0.3, 7800 kg/m³. One sector of 24.
- **NAFEMS FV42**: the radial modes of a free hollow sphere, radii 1.8 and 6 m, 200 GPa, ν = 0.3, 8000 kg/m³, as a
  narrow cone with sliding sides.
"""


def spinning_system(mesh: Mesh, material: MaterialField, supports: Supports, speeds: Floats) -> ModalSystem:
    (unit,) = solve_static(mesh, material, supports, [LoadCase(Spin(1.0))])
    return ModalSystem(mesh, material, supports, Prestress(speeds, unit.stress[None], speeds[:, None] ** 2))


def rotating_cantilever() -> list[Row]:
    body = block(steps(0, 1, 40, 1.3), steps(-0.01, 0.01, 1), steps(-0.005, 0.005, 1))
    unit = np.sqrt(200e9 * 0.01**2 / 12 / 8000)
    material, supports = MaterialField(Isotropic(200e9, 0.0), 8000.0), Supports(fixed=body.nodes(first=0))
    first = (
        HarmonicSolver(spinning_system(body.mesh, material, supports, unit * np.arange(13.0))).spectrum(3).squares[0]
    )
    return [
        Row(
            "Rotating cantilever",
            f"first mode at speed {speed}",
            known,
            np.sqrt(first[speed]) / unit,
            "",
            0.02,
            body.size,
        )
        for speed, known in {0: 3.516, 3: 4.797, 6: 7.360, 12: 13.170}.items()
    ]


def rotating_plate() -> list[Row]:
    body = block(steps(0.15, 0.478, 40, 1.6), steps(-0.0015, 0.0015, 1), steps(-0.014, 0.014, 4))
    material, supports = MaterialField(Isotropic(217e9, 0.3), 7850.0), Supports(fixed=body.nodes(first=0.15))
    system = spinning_system(body.mesh, material, supports, np.array([0, 4500 * np.pi / 30]))
    at_rest, running = HarmonicSolver(system).spectrum(1).hertz[0]
    return [
        Row("Rotating plate", "first mode at rest", 23.7, at_rest, "Hz", 0.01, body.size),
        Row("Rotating plate", "first mode at 4500 rpm", 71.807, running, "Hz", 0.01, body.size),
    ]


def annular_plate() -> list[Row]:
    body, ties = sector(steps(0.1, 0.2, 24, 1.4), steps(0, 0.001, 1), sectors=24, around=8)
    supports = Supports(fixed=body.nodes(first=0.1), sectors=ties.sectors, ties=ties.ties)
    system = ModalSystem(body.mesh, MaterialField(Isotropic(200e9, 0.3), 7800.0), supports, Prestress.at_rest())
    found = [HarmonicSolver(system, diameters).spectrum(1).hertz[0, 0] for diameters in range(4)]
    return [
        Row("SDLS04", f"{diameters} nodal diameters", known, found[diameters], "Hz", 0.02, body.size)
        for diameters, known in enumerate((79.26, 81.09, 89.63, 112.79))
    ]


def hollow_sphere() -> list[Row]:
    def cone(radius: Floats, across: Floats, up: Floats) -> tuple[Floats, Floats, Floats]:
        along = radius / np.sqrt(1 + across**2 + up**2)
        return along, along * across, along * up

    slope = 0.02
    body = block(steps(1.8, 6, 20), steps(-slope, slope, 1), steps(-slope, slope, 1), cone)
    held = [RollerSupport(body.nodes(second=side), np.array([-side, 1, 0])) for side in (-slope, slope)]
    held += [RollerSupport(body.nodes(third=side), np.array([-side, 0, 1])) for side in (-slope, slope)]
    material = MaterialField(Isotropic(200e9, 0.3), 8000.0)
    found = HarmonicSolver(ModalSystem(body.mesh, material, Supports(held=tuple(held)), Prestress.at_rest())).spectrum(
        3
    )
    return [
        Row("NAFEMS FV42", f"radial mode {index + 1}", known, found.hertz[index, 0], "Hz", 0.01, body.size)
        for index, known in enumerate((369.91, 838.03, 1451.2))
    ]


GROUP = Group("Vibration", 25, TEXT, (rotating_cantilever, rotating_plate, annular_plate, hollow_sphere))
