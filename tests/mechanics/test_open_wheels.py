"""Gas pressure and torque on an imported wheel with no shroud."""

from dataclasses import replace

import numpy as np
import pytest
from cad_samples import RADIUS, Sample

from romashka.core.cylindrical import radii_of
from romashka.geometry.imported.options import WheelFile
from romashka.geometry.imported.reader import import_wheel
from romashka.geometry.meshing.mesher import mesh_solid
from romashka.mechanics.loads.load import Load
from romashka.mechanics.loads.passage import find_passage
from romashka.mechanics.loads.support import Support
from romashka.mechanics.loads.surface_loads import surface_forces

GAS = Load(speed="0 rpm", inlet_pressure="1 MPa", outlet_pressure="2 MPa", torque="90 N*m")
BLADE_INLET = 45.0  # mm, the radius of the sample's blades' nearest corner


@pytest.mark.parametrize("turn", [(0, 0, 0), (np.pi, 0, 0)])
def test_the_back_bears_what_the_passage_does_not(turn, tmp_path):
    """Behind the disc the pressure is higher by three quarters of the rise still to come, which is linear in r²."""
    sample = Sample(turn=turn)
    wheel = import_wheel(sample.write(tmp_path / "open.step"), WheelFile())
    mesh = mesh_solid(wheel.shape)
    forces = surface_forces(mesh, GAS, Support.fixed())
    area = np.pi * (BLADE_INLET**2 - sample.bore**2 / 4 + (RADIUS**2 - BLADE_INLET**2) / 2)
    thrust = mesh.sectors * forces["gas pressure"][:, 2].sum() * np.dot(wheel.placement.axis, sample.axis)
    assert thrust == pytest.approx(0.75 * area, rel=0.01)
    assert abs(mesh.sectors * np.cross(mesh.points, forces["torque"])[:, 2].sum()) == pytest.approx(90)


def test_a_nose_that_stands_ahead_of_the_blades_is_not_the_eye(tmp_path):
    mesh = mesh_solid(import_wheel(Sample().write(tmp_path / "open.step"), WheelFile()).shape)
    points = mesh.points.copy()
    on_front = points[:, 2] - points[:, 2].min() > 0.004
    points[:, 2] += on_front * 2 * np.maximum(0.04 - radii_of(points), 0)
    assert find_passage(replace(mesh, points=points)).eye_radius == pytest.approx(BLADE_INLET / 1e3, rel=0.01)
