"""A parallel-projection camera, and one view of a skin through it."""

from dataclasses import dataclass, replace

import numpy as np
from PIL import Image, ImageFilter

from ...core.arrays import Floats
from .cutting import Cut
from .raster import OCCLUSION_STRIDE, SAMPLES, darken_hollows, draw_triangles, illuminate, new_canvas, paint
from .skin import Skin
from .style import OFF_SCALE, ColourScale

FILLED_SHARE = 0.95  # of the frame, by a wheel that is shown whole
SHADOW_REACH = 0.07  # of the frame's width


@dataclass(frozen=True, eq=False)
class Camera:
    """Looks at `focus` from a direction that is not along the axis."""

    axes: Floats  # columns: right, down, towards the eye
    focus: Floats
    pixels_per_metre: float
    size: tuple[int, int]

    def project(self, points: Floats) -> Floats:
        """Pixels to the right, down, and towards the eye."""
        matrix = self.axes * self.pixels_per_metre
        return points @ matrix + (np.array([*self.size, 0]) / 2 - self.focus @ matrix)

    def closer(self, focus: Floats, width: float, size: tuple[int, int]) -> "Camera":
        """The same direction, with `width` metres across the frame."""
        return replace(self, focus=focus, pixels_per_metre=size[0] / width, size=size)


def camera_on(points: Floats, towards_eye: Floats, size: tuple[int, int]) -> Camera:
    """A camera whose frame the points fill. The end of the axis that is nearer to the eye points up."""
    towards_eye = towards_eye / np.linalg.norm(towards_eye)
    right = np.cross([0, 0, np.copysign(1, towards_eye[2])], towards_eye)
    right /= np.linalg.norm(right)
    axes = np.column_stack([right, np.cross(right, towards_eye), towards_eye])
    seen = axes.T @ points.T
    low, high = seen.min(axis=1), seen.max(axis=1)
    return Camera(axes, axes @ (low + high) / 2, FILLED_SHARE * float(min(size / (high - low)[:2])), size)


class View:
    """A skin as a camera sees it, or with a `section` what its cut leaves of the skin, closed by the cut's face."""

    def __init__(self, skin: Skin, camera: Camera, section: tuple[Cut, Skin] | None = None) -> None:
        points, normals, self._triangles, heights = (
            skin.points,
            skin.normals,
            skin.triangles,
            np.zeros(len(skin.points)),
        )
        if section:
            cut, face = section
            heights = np.r_[cut.height(points), np.zeros(len(face.points))]
            self._triangles = np.vstack([skin.triangles, face.triangles + len(points)])
            points, normals = np.vstack([points, face.points]), np.vstack([normals, face.normals])
        canvas, self._owners = new_canvas(*camera.size)
        seen = SAMPLES * camera.project(points), normals @ camera.axes
        draw_triangles(canvas, self._owners, *seen, heights, self._triangles)
        rows, columns = self._owners.shape
        self._lit = np.zeros((rows, columns, 4), np.float32)
        illuminate(self._lit, canvas)
        daylight = np.full((rows // OCCLUSION_STRIDE, columns // OCCLUSION_STRIDE), 255, np.uint8)
        darken_hollows(daylight, canvas, SHADOW_REACH * columns)
        blurred = Image.fromarray(daylight).filter(ImageFilter.BoxBlur(1))
        self._daylight = np.array(blurred.resize(camera.size, Image.Resampling.BILINEAR))

    def painted(self, values: Floats, scale: ColourScale) -> Image.Image:
        """`values` are at the vertices of the skin, and then at those of the section's face."""
        image = np.empty((*self._daylight.shape, 3), np.uint8)
        palette = np.vstack([scale.colours, OFF_SCALE])
        paint(image, self._lit, self._owners, self._daylight, self._triangles, scale.shares(values), palette)
        return Image.fromarray(image)


def render(skin: Skin, camera: Camera, scale: ColourScale, section: tuple[Cut, Skin] | None = None) -> Image.Image:
    """One view, painted with the skin's own values."""
    values = np.r_[skin.values, section[1].values] if section else skin.values
    return View(skin, camera, section).painted(values, scale)
