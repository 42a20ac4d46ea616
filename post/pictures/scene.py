"""A parallel-projection camera, and one view of a skin through it."""

from dataclasses import dataclass, replace

import numpy as np
from PIL import Image, ImageChops, ImageFilter

from ...core.arrays import Floats
from .cutting import Cut
from .raster import OCCLUSION_STRIDE, SAMPLES, darken_hollows, draw_triangles, new_canvas, shade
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


def render(skin: Skin, camera: Camera, scale: ColourScale, section: tuple[Cut, Skin] | None = None) -> Image.Image:
    """The skin, or with a `section` what its cut leaves of the skin, closed by the cut's face."""
    canvas = new_canvas(*camera.size)
    layers = [(skin, section[0].height(skin.points) if section else np.zeros(len(skin.points)))]
    if section:
        layers.append((section[1], np.zeros(len(section[1].points))))
    for layer, heights in layers:
        points, normals = SAMPLES * camera.project(layer.points), layer.normals @ camera.axes
        draw_triangles(canvas, points, normals, layer.values.astype(float), heights, layer.triangles)
    rows, columns = canvas.shape[:2]
    colours = np.full((rows, columns, 3), 255, np.uint8)
    shade(colours, canvas, float(scale.levels[0]), float(scale.levels[-1]), np.vstack([scale.colours, OFF_SCALE]))
    daylight = np.full((rows // OCCLUSION_STRIDE, columns // OCCLUSION_STRIDE), 255, np.uint8)
    darken_hollows(daylight, canvas, SHADOW_REACH * columns)
    shadows = Image.fromarray(daylight).filter(ImageFilter.BoxBlur(1)).resize(camera.size, Image.Resampling.BILINEAR)
    return ImageChops.multiply(Image.fromarray(colours).reduce(SAMPLES), shadows.convert("RGB"))
