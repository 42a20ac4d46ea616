"""Functions for the gmsh child process to run."""

import os
import time
from pathlib import Path

import numpy as np

from romashka.geometry.kernel.gmsh_api import dump_brep, entity_tags, gmsh, load_brep
from romashka.inputs.unit_names import MILLIMETRE


def print_and_return(value):
    os.write(1, b"OpenCASCADE prints here")
    return value


def hang_after_noting_pid(path):
    Path(path).with_suffix(".part").write_text(str(os.getpid()))
    Path(path).with_suffix(".part").rename(path)
    time.sleep(600)


def meet(own, other):
    Path(own).touch()
    while not Path(other).exists():
        time.sleep(0.01)
    return os.getpid()


def misuse_gmsh():
    gmsh.model.getType(2, 404)


def cylinder_sector(degrees, bore=0.0):
    """Radius 100 mm, height 30 mm."""
    occ = gmsh.model.occ
    body = [(3, occ.addCylinder(0, 0, 0, 0, 0, 30, 100, angle=np.radians(degrees)))]
    if bore:
        occ.cut(body, [(3, occ.addCylinder(0, 0, -1, 0, 0, 32, bore))])
    return dump_brep(), len(entity_tags(2))


def block_with_strip(step):
    """A 40 mm cube with a strip 0.1 mm wide across its top, level with it or raised."""
    corners = [(0, 0), (40, 0), (40, 40 + step), (20.1, 40 + step), (20 + (0.1 if step else 0), 40), (0, 40)]
    occ = gmsh.model.occ
    points = [occ.addPoint(x, 0, z) for x, z in corners]
    loop = occ.addCurveLoop([occ.addLine(points[index - 1], point) for index, point in enumerate(points)])
    occ.extrude([(2, occ.addPlaneSurface([loop]))], 0, 40, 0)
    return dump_brep(), len(entity_tags(2))


def step_file(path):
    gmsh.model.occ.importShapes(str(path))
    return dump_brep(), len(entity_tags(2))


def volume_after_step(brep, path):
    load_brep(brep)
    gmsh.write(str(path))
    gmsh.clear()
    (solid,) = gmsh.model.occ.importShapes(str(path))
    return gmsh.model.occ.getMass(*solid) * MILLIMETRE**3


def face_samples(brep, places):
    """Points (m), outward normals and both principal curvatures (1/m) on a grid over each listed face."""
    load_brep(brep)
    samples = []
    for face in np.array(entity_tags(2))[places]:
        low, high = gmsh.model.getParametrizationBounds(2, face)
        grid = np.stack(np.meshgrid(np.linspace(0.01, 0.99, 60), np.linspace(0.03, 0.97, 9)), axis=-1)
        uv = (low + grid * (high - low)).ravel()
        curvatures = np.column_stack(gmsh.model.getPrincipalCurvatures(face, uv)[:2]) / MILLIMETRE
        points, normals = gmsh.model.getValue(2, face, uv) * MILLIMETRE, gmsh.model.getNormal(face, uv)
        samples.append(np.hstack([points.reshape(-1, 3), normals.reshape(-1, 3), curvatures]))
    return np.split(np.vstack(samples), [3, 6], axis=1)
