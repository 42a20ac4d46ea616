"""The standard views of a mesh's whole wheel. Each is drawn once, and can be painted with any nodal scalar."""

import numpy as np
from PIL import Image

from ...core.arrays import Floats
from ...core.cylindrical import angles_of, radii_of, rotate
from ...geometry.solid import Point
from ...geometry.solid_mesh import SolidMesh
from ...inputs.unit_names import MILLIMETRE
from .cutting import Cut, cut_away, cut_face, front_view, side_name, without_loose_hub
from .scene import Camera, View, camera_on
from .skin import Skin, wheel_skin
from .style import ColourScale, figure

VIEW_SIZE = (640, 480)
CUT_AWAY_SIZE = (760, 540)
CLOSE_UP_SIZE = (520, 540)
CLOSE_UP_SHARE = 0.12  # of the wheel's diameter, across the close-up
RIM_SHARE = 0.3


class WheelView:
    """`skin` is that of `mesh`, with the nodes' numbers as its values. `section` is a cut and its face."""

    def __init__(
        self, mesh: SolidMesh, skin: Skin, camera: Camera, description: str, section: tuple[Cut, Skin] | None = None
    ) -> None:
        self.camera, self.description = camera, description
        self._mesh, self._skin, self._section = mesh, skin, section
        self._view: View | None = None

    def drawn(self) -> View:
        if self._view is None:
            self._view = View(self._skin, self.camera, self._section)
        return self._view

    def painted(self, values: Floats, scale: ColourScale) -> Image.Image:
        seen = values[self._skin.values.astype(np.int64)]
        if self._section:
            face = cut_face(self._mesh, scale.for_interpolation(values), self._section[0])
            seen = np.r_[seen, scale.for_interpolation(face.values)]
        return self.drawn().painted(seen, scale)

    def pixel(self, point: Point) -> tuple[float, float]:
        x, y, _ = self.camera.project(np.array(point))
        return x, y


def outside_views(mesh: SolidMesh) -> list[WheelView]:
    """From the inlet's side, and from the back."""
    skin, sides = _numbered_skin(mesh), front_view(mesh) * np.array([[1, 1, 1], [1, 1, -1]])
    cameras = [camera_on(skin.points, side, VIEW_SIZE) for side in sides]
    return [
        WheelView(mesh, skin, one, f"Seen from {side_name(mesh, side)}")
        for one, side in zip(cameras, sides, strict=True)
    ]


def hot_spot_views(mesh: SolidMesh, point: Point) -> list[WheelView]:
    """The wheel cut open so that a point shows, and a close-up of it."""
    spot = np.array(point)
    opening = cut_away(mesh, spot)
    mesh, cut = without_loose_hub(mesh, opening.cut, spot), opening.cut
    skin, face = _numbered_skin(mesh), cut_face(mesh, np.zeros(len(mesh.points)), cut)
    left_over = np.vstack([skin.points[cut.height(skin.points) <= 0], face.points])
    overview = camera_on(left_over, opening.towards_eye, CUT_AWAY_SIZE)
    width = CLOSE_UP_SHARE * 2 * radii_of(mesh.points).max()
    near = (
        f"{figure(width / MILLIMETRE)} mm across; the peak is at radius {figure(np.hypot(*spot[:2]) / MILLIMETRE)} mm"
    )
    return [
        WheelView(mesh, skin, overview, opening.description, (cut, face)),
        WheelView(mesh, skin, overview.closer(spot, width, CLOSE_UP_SIZE), near, (cut, face)),
    ]


def rim_view(mesh: SolidMesh, point: Point, side: float) -> WheelView:
    """A point of the rim, from outside the wheel and from the side of z that has this sign."""
    skin, spot = _numbered_skin(mesh), np.array(point)
    towards_eye = rotate(np.array([0.55, 0.0, np.sign(side) * 0.83]), float(angles_of(spot)))
    width = RIM_SHARE * 2 * radii_of(mesh.points).max()
    camera = camera_on(skin.points, towards_eye, VIEW_SIZE).closer(spot * (0.92, 0.92, 1), width, VIEW_SIZE)
    return WheelView(mesh, skin, camera, f"Seen from {side_name(mesh, towards_eye)}")


def _numbered_skin(mesh: SolidMesh) -> Skin:
    return wheel_skin(mesh, np.arange(len(mesh.points), dtype=float))
