"""Small wheels of known volume, written as CAD files and meshes. Sizes are in millimetres."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from romashka.geometry.kernel.calls import in_gmsh
from romashka.geometry.kernel.gmsh_api import gmsh

RADIUS, THICKNESS, HEIGHT, EYE, COVER = 100.0, 8.0, 20.0, 36.0, 5.0
BLADE_LENGTH, BLADE_THICKNESS = 48.0, 5.0


@dataclass(frozen=True)
class Sample:
    """A flat disc with skewed flat blades on its +z side."""

    blades: int = 5
    bore: float = 30.0
    thickness: float = THICKNESS  # of a disc without blades
    closed: bool = False
    splitters: bool = False
    twist: float = 0.0  # of each blade's top against its root, in radians
    fused: bool = True
    lift: float = 0.0  # a gap under the blades
    short_blade: float = 0.0  # how much lower the first blade is
    split_blade: bool = False  # the first blade has more faces than the others
    hole: float = 0.0  # the diameter of one hole in the disc
    keyway: bool = False
    scallop: tuple[float, float] | None = None  # the depth and root radius of a cut in each panel, or of nine in a disc
    shaft: bool = False
    sector: bool = False  # one pitch of it
    missing_face: bool = False
    surfaces: bool = False
    turn: tuple[float, float, float] = (0.0, 0.0, 0.0)  # a rotation vector
    shift: tuple[float, float, float] = (0.0, 0.0, 0.0)
    scale: float = 1.0

    @property
    def volume(self):
        """Of the whole wheel with plain blades, in m³."""
        discs = math.pi * ((RADIUS**2 - self.bore**2 / 4) * self.thickness + self.closed * (RADIUS**2 - EYE**2) * COVER)
        return (discs + self.blades * (1 + self.splitters / 2) * BLADE_LENGTH * BLADE_THICKNESS * HEIGHT) * 1e-9

    @property
    def axis(self):
        return Rotation.from_rotvec(self.turn).apply([0, 0, 1])

    def write(self, path, order=2, size=22.0):
        """As a CAD file or, for any other extension, as gmsh's mesh."""
        in_gmsh(_write, self, str(path), order, size)
        return path


def _blade(sample, length, height, angle):
    occ = gmsh.model.occ
    if sample.twist:
        loops = []
        for level in (0.0, 0.5, 1.0):
            face = occ.addRectangle(
                -length / 2, -BLADE_THICKNESS / 2, THICKNESS + level * height, length, BLADE_THICKNESS
            )
            occ.rotate([(2, face)], 0, 0, 0, 0, 0, 1, level * sample.twist)
            loops.append(occ.getCurveLoops(face)[0][0])
        blade = occ.addThruSections(loops)
    else:
        blade = [
            (3, occ.addBox(-length / 2, -BLADE_THICKNESS / 2, THICKNESS + sample.lift, length, BLADE_THICKNESS, height))
        ]
    occ.rotate(blade, 0, 0, 0, 0, 0, 1, 0.35)
    occ.translate(blade, 92 - length / 2, 0, 0)
    occ.rotate(blade, 0, 0, 0, 0, 0, 1, angle)
    return blade


def _ring(bottom, height, inner):
    occ = gmsh.model.occ
    disc = [(3, occ.addCylinder(0, 0, bottom, 0, 0, height, RADIUS))]
    return occ.cut(disc, [(3, occ.addCylinder(0, 0, bottom, 0, 0, height, inner))])[0] if inner else disc


def _scalloped(solids, count, depth, radius):
    occ, centre = gmsh.model.occ, RADIUS - depth + radius
    for index in range(count):
        cutter = [(3, occ.addCylinder(centre, 0, -5, 0, 0, 60, radius))]
        if centre < RADIUS:
            cutter = occ.fuse(cutter, [(3, occ.addBox(centre, -radius, -5, RADIUS, 2 * radius, 60))])[0]
        occ.rotate(cutter, 0, 0, 0, 0, 0, 1, 2 * math.pi * index / count)
        solids = occ.cut(solids, cutter)[0]
    return solids


def _solids(sample):
    occ = gmsh.model.occ
    solids = _ring(0, sample.thickness, sample.bore / 2)
    if sample.hole:
        solids = occ.cut(solids, [(3, occ.addCylinder(0, 25, 0, 0, 0, THICKNESS, sample.hole / 2))])[0]
    if sample.keyway:
        solids = occ.cut(solids, [(3, occ.addBox(-4, 0, 0, 8, sample.bore / 2 + 3, THICKNESS))])[0]
    if sample.closed:
        solids += _ring(THICKNESS + HEIGHT, COVER, EYE)
    for index in range(sample.blades):
        pitch = 2 * math.pi / sample.blades
        solids += _blade(sample, BLADE_LENGTH, HEIGHT - sample.short_blade * (index == 0), (index + 0.5) * pitch)
        if sample.splitters:
            solids += _blade(sample, BLADE_LENGTH / 2, HEIGHT, index * pitch)
    if sample.split_blade:
        gmsh.option.setNumber("Geometry.OCCUnionUnify", 0)
        solids += _blade(sample, BLADE_LENGTH, HEIGHT / 2, math.pi / sample.blades)
    if sample.fused and len(solids) > 1:
        solids = occ.fuse(solids[:1], solids[1:])[0]
    solids = _scalloped(solids, sample.blades or 9, *sample.scallop) if sample.scallop else solids
    if sample.sector:
        wedge = occ.addCylinder(0, 0, -10, 0, 0, 80, 2 * RADIUS, angle=2 * math.pi / sample.blades)
        solids = occ.intersect(solids, [(3, wedge)])[0]
    if sample.shaft:
        solids.append((3, occ.addCylinder(0, 0, -60, 0, 0, 90, sample.bore / 2)))
    return solids


def _write(sample, path, order, size):
    occ = gmsh.model.occ
    solids = _solids(sample)
    if any(sample.turn):
        occ.rotate(solids, 0, 0, 0, *sample.turn, float(np.linalg.norm(sample.turn)))
    occ.translate(solids, *sample.shift)
    occ.synchronize()
    # What the blades were lofted from is no part of the file.
    occ.remove([face for face in occ.getEntities(2) if not len(gmsh.model.getAdjacencies(*face)[0])], recursive=True)
    if sample.surfaces or sample.missing_face:
        occ.remove(solids)
        occ.remove(occ.getEntities(2)[-1:] if sample.missing_face else [])
    occ.synchronize()
    if sample.scale != 1:
        gmsh.write(path + ".brep")
        gmsh.clear()
        gmsh.option.setNumber("Geometry.OCCScaling", sample.scale)
        occ.importShapes(path + ".brep")
        occ.synchronize()
    if not path.endswith((".step", ".iges", ".brep")):
        gmsh.option.setNumber("Mesh.MeshSizeMax", size * sample.scale)
        gmsh.option.setNumber("Mesh.MeshSizeFromCurvature", 10)
        gmsh.model.mesh.generate(3)
        gmsh.model.mesh.setOrder(order)
    gmsh.write(path)
