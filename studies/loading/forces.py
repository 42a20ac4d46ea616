"""Nodal forces of the loads that act on the surface. None of them depends on the wheel's material."""

import numpy as np

from ...fem.surface import SurfaceRule, surface_rule
from ...geometry.wheel_mesh import Region, WheelMesh
from ...inputs.arrays import Floats, Integers
from ...inputs.errors import RomashkaError
from .case import Load, Support
from .names import COATING, PRESSURE, TORQUE
from .passage import bore_faces, find_passage, polar_axes, radii_of

# Gas beside the discs turns at half the wheel's speed, so its pressure falls inward a quarter as fast.
SIDE_CAVITY_FALL = 0.25


def surface_forces(wheel: WheelMesh, load: Load, support: Support) -> dict[str, Floats]:
    """By load: the coating's at 1 rad/s, the others at the rated speed. A bore that is not fixed balances them."""
    forces = {}
    if load.pressure_rise:
        forces[PRESSURE] = _gas_forces(wheel, load.pressure_rise)
    if load.drive_torque:
        bore_faces(wheel, "load.torque")
        forces[TORQUE] = _torque_forces(wheel, load.drive_torque)
    if support.kind != "fixed" and (wheel.face_regions == Region.BORE).any():
        forces = {name: values + _shaft_reaction(wheel, values) for name, values in forces.items()}
    if load.coating and load.coating.thickness:
        rule = surface_rule(wheel.points, coated_faces(wheel))
        forces[COATING] = rule.nodal_forces(load.coating.thickness * load.coating.density * rule.points * [1, 1, 0])
    return forces


def coated_faces(wheel: WheelMesh) -> Integers:
    """The walls of the flow passage; on a part without one, everything but the bore."""
    return wheel.faces[wheel.face_wetted if wheel.face_wetted.any() else wheel.face_regions != Region.BORE]


def coating_inertia(wheel: WheelMesh, load: Load) -> tuple[float, float]:
    """Mass and polar moment of inertia of the whole wheel's coating."""
    if load.coating is None:
        return 0.0, 0.0
    rule = surface_rule(wheel.points, coated_faces(wheel))
    masses = rule.weights * load.coating.thickness * load.coating.density * wheel.sectors
    return float(masses.sum()), float((masses * radii_of(rule.points) ** 2).sum())


def _gas_forces(wheel: WheelMesh, pressure_rise: float) -> Floats:
    """Of the pressure above the inlet's, which presses on wheel and shaft alike and so adds no von Mises stress."""
    if not wheel.face_wetted.any():
        raise RomashkaError(
            "load.outlet_pressure needs a flow passage, and this wheel has no blades; leave the pressures out."
        )
    passage, open_to_gas = find_passage(wheel), wheel.face_regions != Region.BORE
    rule = surface_rule(wheel.points, wheel.faces[open_to_gas])
    in_passage = passage.rise(rule.points)
    outside = 1 - SIDE_CAVITY_FALL * (1 - in_passage)
    # The eye seal keeps the cavity's pressure from all that faces the inlet within the eye, the eye ring included.
    centres, normals = rule.points.mean(axis=1), rule.normals.mean(axis=1)
    shroud = wheel.faces[wheel.face_regions == Region.SHROUD]
    heights = passage.front * wheel.points[shroud if len(shroud) else wheel.faces, 2]
    at_front = passage.front * centres[:, 2] > heights.max() - 1e-3 * np.ptp(heights)
    eye_face = at_front & (radii_of(centres) < 1.25 * passage.eye_radius)
    nose = (radii_of(centres) < passage.eye_radius) & (passage.front * normals[:, 2] > 0.1)
    shares = np.where((wheel.face_wetted[open_to_gas] | nose | eye_face)[:, None], in_passage, outside)
    return rule.nodal_forces(-pressure_rise * shares[..., None] * rule.normals)


def _torque_forces(wheel: WheelMesh, torque: float) -> Floats:
    """An even pressure difference across the blades; on a part without blades, a drag on the rim."""
    if wheel.face_wetted.any():
        rule = surface_rule(wheel.points, wheel.faces[wheel.face_wetted])
        radial, tangential = np.einsum("fqij,fqj->ifq", polar_axes(rule.points)[..., :2, :], rule.normals)
        # The side of a backswept blade that leads also faces outward; that of a radial one faces away from the eye.
        facing = radial - 0.1 * find_passage(wheel).front * rule.normals[..., 2]
        turning = 1 if (rule.weights * radii_of(rule.points) ** 2 * tangential * facing).sum() >= 0 else -1
        forces = rule.nodal_forces(tangential[..., None] * rule.normals)
    else:
        radii = radii_of(wheel.points[wheel.faces]).max(axis=1)
        outermost = wheel.faces[radii >= 0.999 * radii.max()]
        rim = wheel.faces[wheel.face_regions == Region.RIM]
        turning, forces = 1, _twist(surface_rule(wheel.points, rim if len(rim) else outermost))
    return forces * (-turning * torque / wheel.sectors / _moment(wheel, forces))


def _shaft_reaction(wheel: WheelMesh, forces: Floats) -> Floats:
    """Shear on the bore that balances the thrust and torque of `forces`."""
    rule = surface_rule(wheel.points, bore_faces(wheel, "the shaft's reaction"))
    heights, ends = rule.points[..., 2], wheel.points[rule.faces, 2]
    # A parabola, since an axial shear that reached the bore's free ends would be singular there.
    push = rule.nodal_forces(((heights - ends.min()) * (ends.max() - heights))[..., None] * [0, 0, 1])
    twist = _twist(rule)
    return -push * forces[:, 2].sum() / push[:, 2].sum() - twist * _moment(wheel, forces) / _moment(wheel, twist)


def _twist(rule: SurfaceRule) -> Floats:
    return rule.nodal_forces(polar_axes(rule.points)[..., 1, :])


def _moment(wheel: WheelMesh, forces: Floats) -> float:
    return float(np.cross(wheel.points, forces)[:, 2].sum())
