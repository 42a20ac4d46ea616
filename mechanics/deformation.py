"""What the displacement means for the machine: growth at the seals, and the turn of the blade angles."""

import numpy as np

from ..core.arrays import Floats, Integers
from ..core.cylindrical import polar_components, radial_component, radii_of
from ..fem.elements.surface import surface_quadrature
from ..geometry.designs import Design, streamwise, surface_frames
from ..geometry.solid_mesh import Part, Region, SolidMesh

SEAL_BAND = 0.002  # of the radius
END_SHARE = 0.1  # of the blade's extent along the meridian, over which each angle is averaged
ALIGNED = 0.98  # the cosine within which a piece of surface is a blade's side and not its nose or tip


def seal_nodes(mesh: SolidMesh) -> tuple[Integers, Integers]:
    """Those at the shroud's eye, of which an open wheel has none, and those at the tip."""
    radii, shroud = radii_of(mesh.points), np.unique(mesh.faces[mesh.face_regions == Region.SHROUD])
    eye = shroud[radii[shroud] <= (1 + SEAL_BAND) * radii[shroud].min(initial=np.inf)]
    return eye, np.flatnonzero(radii >= (1 - SEAL_BAND) * radii.max())


def seal_growths(mesh: SolidMesh, displacement: Floats) -> tuple[float | None, float]:
    """The largest growth of the radius at the shroud's eye, if there is a shroud, and at the tip."""
    (eye, tip), growth = seal_nodes(mesh), radial_component(displacement, mesh.points)
    return float(growth[eye].max()) if len(eye) else None, float(growth[tip].max())


def blade_angle_changes(mesh: SolidMesh, impeller: Design, displacement: Floats) -> tuple[float, float] | None:
    """At the inlet and the outlet, in radians; positive where the blade turns away from the tangent."""
    faces = mesh.faces[mesh.face_regions == Region.BLADE]
    before, after = surface_quadrature(mesh.points, faces), surface_quadrature(mesh.points + displacement, faces)
    points = before.points.reshape(-1, 3)
    sideways = surface_frames(impeller, points, np.full(len(points), Part.BLADES))[:, 2]
    on_side = np.abs((sideways * before.normals.reshape(-1, 3)).sum(axis=1)) > ALIGNED
    if not on_side.any():
        return None
    along, meridians = streamwise(impeller, points[on_side])
    meridians = polar_components(points[on_side], meridians) + np.array([0, 1j, 0])
    # Meridional plus i times tangential: on a blade's side, the normal's argument is the blade angle or 180° more.
    old, new = (polar_components(rule.points, rule.normals).reshape(-1, 3)[on_side] for rule in (before, after))
    turns = np.angle((new * meridians).sum(axis=1) / (old * meridians).sum(axis=1))
    turns, areas = turns if impeller.turns_anticlockwise else -turns, before.weights.ravel()[on_side]
    inlet, outlet = (np.average(turns[end], weights=areas[end]) for end in (along < END_SHARE, along > 1 - END_SHARE))
    return float(inlet), float(outlet)
