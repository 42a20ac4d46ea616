"""What lies at given points of a sized wheel: the part, the wall's own directions, and the place in words."""

import numpy as np

from ...core.arrays import Floats, Integers
from ...core.cylindrical import angles_of, polar_axes, radii_of
from ..solid_mesh import BLADING, Part, Region
from .impeller import Impeller

REGION_WORDS = {
    Region.OTHER: "inside the wheel",
    Region.BORE: "bore",
    Region.HUB_DISC: "hub disc",
    Region.SHROUD: "shroud",
    Region.BLADE: "blade",
    Region.HUB_FILLET: "hub fillet",
    Region.SHROUD_FILLET: "shroud fillet",
    Region.RIM: "rim",
    Region.DAISY_ROOT: "daisy root",
}


def _radii_and_heights(points: Floats) -> tuple[Floats, Floats]:
    """r and z of (n, 3) points."""
    return radii_of(points), points[:, 2]


def wall_gaps(wheel: Impeller, points: Floats) -> tuple[Floats, Floats]:
    """How far into the passage the points lie from the hub's wall and from the shroud's; negative inside a disc."""
    place = _radii_and_heights(points)
    return wheel.passage.hub.locate(*place)[0], -wheel.passage.shroud.locate(*place)[0]


def on_nearest_blade(wheel: Impeller, points: Floats) -> tuple[Floats, Floats, Floats]:
    """The length along the nearest blade's camber, the offset towards its suction side, and that blade's turn."""
    camber = wheel.camber
    radii = _radii_and_heights(points)[0].clip(camber.inlet_radius, camber.outer_radius)
    ahead = angles_of(points) - camber.polar_angle(radii)
    turns = np.round(ahead / wheel.pitch) * wheel.pitch
    plan = (points[:, 0] + 1j * points[:, 1]) * np.exp(-1j * turns)
    return *camber.locate(np.column_stack([plan.real, plan.imag])), turns


def surface_frames(wheel: Impeller, points: Floats, parts: Integers) -> Floats:
    """(n, 3, 3) right-handed frames whose rows are along, across and normal to each point's part.

    On a disc: outward along the meridian, round the hoop, and towards the inlet's side.
    On a blade: along the camber, along the axis, and towards the suction side.
    """
    place = _radii_and_heights(points)
    tilt = np.where(parts == Part.HUB, wheel.passage.hub.locate(*place)[1], wheel.passage.shroud.locate(*place)[1])
    radial, across, axial = polar_axes(points).swapaxes(0, 1)
    along = np.sin(tilt)[:, None] * radial - np.cos(tilt)[:, None] * axial
    blades = parts == Part.BLADES
    lengths, _, turns = on_nearest_blade(wheel, points[blades])
    heading = wheel.camber.heading(lengths) @ np.array([1, 1j]) * np.exp(1j * turns)
    along[blades] = np.column_stack([heading.real, heading.imag, np.zeros_like(lengths)])
    across[blades] = (0.0, 0.0, 1.0)
    return np.stack([along, across, np.cross(along, across)], axis=1)


def wall_depths(wheel: Impeller, points: Floats, parts: Integers) -> Floats:
    """Where each point lies through its part's wall: -1 to +1 along the normal of `surface_frames`."""
    radii, heights = _radii_and_heights(points)
    from_hub, from_shroud = wall_gaps(wheel, points)
    offsets, half = on_nearest_blade(wheel, points)[1], wheel.blade_thickness / 2
    from_back = np.minimum(heights - wheel.back_height(radii), radii - wheel.bore_diameter / 2)
    choices = [parts == Part.HUB, parts == Part.SHROUD]
    below = np.select(choices, [from_back, -from_shroud], half + offsets)
    above = np.select(choices, [-from_hub, -wheel.shroud_back.locate(radii, heights)[0]], half - offsets)
    return between_faces(below, above)


def between_faces(below: Floats, above: Floats) -> Floats:
    """From -1 to +1, by the distances to a wall's two faces."""
    below, above = below.clip(0), above.clip(0)
    return (below - above) / np.maximum(below + above, np.finfo(float).tiny)


def streamwise(points: Floats) -> tuple[Floats, Floats]:
    """How far points of the blades lie along them, from 0 to 1, and the meridian's direction there."""
    radii = radii_of(points)
    return (radii - radii.min()) / np.ptp(radii), polar_axes(points)[:, 0]


def place_in_words(wheel: Impeller, point: Floats | tuple[float, float, float], region: Region) -> str:
    """Such as "leading edge, shroud fillet", for a point on a face of the given region."""
    points, name = np.array([point], dtype=float), REGION_WORDS[Region(region)]
    from_hub, from_shroud = (float(gap[0]) for gap in wall_gaps(wheel, points))
    if region in BLADING:
        return f"{_along_blade(wheel, points)}, {name}"
    if region in (Region.HUB_DISC, Region.SHROUD):
        return f"{name}, {_on_disc(wheel, points, from_hub if region == Region.HUB_DISC else from_shroud, region)}"
    if region in (Region.RIM, Region.DAISY_ROOT):
        tolerance = 1e-3 * wheel.outer_diameter
        return f"{name}, {'hub disc' if from_hub < tolerance else 'shroud' if from_shroud < tolerance else 'blade tip'}"
    if region == Region.BORE:
        share = (point[2] + wheel.hub_disc_thickness) / (wheel.nose_height + wheel.hub_disc_thickness)
        return f"{name}, {'back end' if share < 0.25 else 'inlet end' if share > 0.75 else 'middle'}"
    return name


def _along_blade(wheel: Impeller, points: Floats) -> str:
    length, offset, _ = (float(value[0]) for value in on_nearest_blade(wheel, points))
    near = 1.5 * wheel.blade_thickness + wheel.fillet_radius
    nose = float(wheel.nose_length_at(points[0, 2]))
    if length < nose + near:
        return "leading edge"
    if _radii_and_heights(points)[0][0] > wheel.outer_diameter / 2 - near:
        return "trailing edge"
    share = 100 * (length - nose) / (wheel.camber.length - nose)
    return f"{'suction' if offset > 0 else 'pressure'} side at {share:.0f} % of the chord"


def _on_disc(wheel: Impeller, points: Floats, gap: float, region: Region) -> str:
    radius, height = (float(value[0]) for value in _radii_and_heights(points))
    if region == Region.SHROUD and height > min(wheel.passage.shroud.bend_height, wheel.shroud_back.bend_height):
        return "eye ring"
    if gap > -1e-3 * wheel.outer_diameter:
        return "flow side"
    if region == Region.SHROUD:
        return "outer side"
    return "front face" if height > 0 and radius < wheel.hub_diameter / 2 else "back face"
