"""Nodal forces of the loads that act on the surface. None of them depends on the wheel's material."""

import numpy as np

from ...core.arrays import Floats, Integers
from ...core.cylindrical import polar_axes, polar_components, radii_of
from ...core.errors import RomashkaError
from ...fem.elements.surface import SurfaceQuadrature, surface_quadrature
from ...geometry.solid_mesh import Region, SolidMesh
from .load import Load
from .names import COATING, PRESSURE, TORQUE
from .passage import bore_faces, find_passage
from .support import Support

# Gas beside the discs turns at half the wheel's speed, so its pressure falls inward a quarter as fast.
SIDE_CAVITY_FALL = 0.25


def surface_forces(mesh: SolidMesh, load: Load, support: Support) -> dict[str, Floats]:
    """By load: the coating's at 1 rad/s, the others at the rated speed. A bore that is not fixed balances them."""
    forces = {}
    if load.pressure_rise:
        forces[PRESSURE] = _gas_forces(mesh, load.pressure_rise)
    if load.drive_torque:
        bore_faces(mesh, "load.torque")
        forces[TORQUE] = _torque_forces(mesh, load.drive_torque)
    if support.kind != "fixed" and (mesh.face_regions == Region.BORE).any():
        forces = {name: values + _shaft_reaction(mesh, values) for name, values in forces.items()}
    if load.coating:
        rule = surface_quadrature(mesh.points, coated_faces(mesh))
        forces[COATING] = rule.nodal_forces(load.coating * rule.points * [1, 1, 0])
    return forces


def coated_faces(mesh: SolidMesh) -> Integers:
    """The walls of the flow passage; on a part without one, everything but the bore."""
    return mesh.faces[mesh.face_wetted if mesh.face_wetted.any() else mesh.face_regions != Region.BORE]


def coating_inertia(mesh: SolidMesh, load: Load) -> tuple[float, float]:
    """Mass and polar moment of inertia of the whole wheel's coating."""
    if not load.coating:
        return 0.0, 0.0
    rule = surface_quadrature(mesh.points, coated_faces(mesh))
    masses = rule.weights * load.coating * mesh.sectors
    return float(masses.sum()), float((masses * radii_of(rule.points) ** 2).sum())


def _gas_forces(mesh: SolidMesh, pressure_rise: float) -> Floats:
    """Of the pressure above the inlet's, which presses on wheel and shaft alike and so adds no von Mises stress."""
    if not mesh.face_wetted.any():
        raise RomashkaError(
            "load.outlet_pressure needs a flow passage, and this wheel has no blades; leave the pressures out."
        )
    passage, open_to_gas = find_passage(mesh), mesh.face_regions != Region.BORE
    rule = surface_quadrature(mesh.points, mesh.faces[open_to_gas])
    in_passage = passage.rise(rule.points)
    outside = 1 - SIDE_CAVITY_FALL * (1 - in_passage)
    # The eye seal keeps the cavity's pressure from all that faces the inlet within the eye, the eye ring included.
    centres, normals = rule.points.mean(axis=1), rule.normals.mean(axis=1)
    shroud = mesh.faces[mesh.face_regions == Region.SHROUD]
    heights = passage.front * mesh.points[shroud if len(shroud) else mesh.faces, 2]
    at_front = passage.front * centres[:, 2] > heights.max() - 1e-3 * np.ptp(heights)
    eye_face = at_front & (radii_of(centres) < 1.25 * passage.eye_radius)
    nose = (radii_of(centres) < passage.eye_radius) & (passage.front * normals[:, 2] > 0.1)
    shares = np.where((mesh.face_wetted[open_to_gas] | nose | eye_face)[:, None], in_passage, outside)
    return rule.nodal_forces(-pressure_rise * shares[..., None] * rule.normals)


def _torque_forces(mesh: SolidMesh, torque: float) -> Floats:
    """An even pressure difference across the blades; on a part without blades, a drag on the rim."""
    if mesh.face_wetted.any():
        rule = surface_quadrature(mesh.points, mesh.faces[mesh.face_wetted])
        radial, tangential, axial = np.moveaxis(polar_components(rule.points, rule.normals), -1, 0)
        # The side of a backswept blade that leads also faces outward; that of a radial one faces away from the eye.
        facing = radial - 0.1 * find_passage(mesh).front * axial
        turning = 1 if (rule.weights * radii_of(rule.points) ** 2 * tangential * facing).sum() >= 0 else -1
        forces = rule.nodal_forces(tangential[..., None] * rule.normals)
    else:
        radii = radii_of(mesh.points[mesh.faces]).max(axis=1)
        outermost = mesh.faces[radii >= 0.999 * radii.max()]
        rim = mesh.faces[mesh.face_regions == Region.RIM]
        turning, forces = 1, _twist(surface_quadrature(mesh.points, rim if len(rim) else outermost))
    return forces * (-turning * torque / mesh.sectors / _moment(mesh, forces))


def _shaft_reaction(mesh: SolidMesh, forces: Floats) -> Floats:
    """Shear on the bore that balances the thrust and torque of `forces`."""
    rule = surface_quadrature(mesh.points, bore_faces(mesh, "the shaft's reaction"))
    heights, ends = rule.points[..., 2], mesh.points[rule.faces, 2]
    # A parabola, since an axial shear that reached the bore's free ends would be singular there.
    push = rule.nodal_forces(((heights - ends.min()) * (ends.max() - heights))[..., None] * [0, 0, 1])
    twist = _twist(rule)
    return -push * forces[:, 2].sum() / push[:, 2].sum() - twist * _moment(mesh, forces) / _moment(mesh, twist)


def _twist(rule: SurfaceQuadrature) -> Floats:
    return rule.nodal_forces(polar_axes(rule.points)[..., 1, :])


def _moment(mesh: SolidMesh, forces: Floats) -> float:
    return float(np.cross(mesh.points, forces)[:, 2].sum())
