"""A window with one nodal scalar on a deformed whole wheel, which a plane can cut. SI in, millimetres on screen."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyvista as pv
from vtkmodules.vtkCommonDataModel import vtkPlane
from vtkmodules.vtkRenderingCore import vtkTextActor

from ...core.arrays import Floats
from ...geometry.solid_mesh import SolidMesh
from ...inputs.unit_names import MILLIMETRE
from ..pictures.cutting import Cut, cut_face
from ..pictures.skin import Skin, wheel_skin
from ..pictures.style import GREY, OFF_SCALE, ColourScale
from .lettering import pinned_text, set_font, set_text

WINDOW_SIZE = [1280, 800]
HINT = "Drag to turn, shift-drag to move, scroll to zoom; r fits the wheel, q closes"


@dataclass(frozen=True, eq=False)
class Exhibit:
    """What is on the stage. The arrays are as for `wheel_skin`, the displacement already magnified."""

    mesh: SolidMesh
    values: Floats
    displacement: Floats
    scale: ColourScale
    title: str
    subtitle: str


class Stage:
    """Call `show` for every change, or for every frame of an animation."""

    def __init__(self, window_title: str) -> None:
        self.plotter = plotter = pv.Plotter(title=window_title, window_size=WINDOW_SIZE)
        plotter.renderer.set_background("white")
        plotter.renderer.enable_parallel_projection()
        plotter.renderer.add_axes(viewport=(0.86, 0, 1, 0.18))
        self._exhibit: Exhibit | None = None
        self._cut: Cut | None = None
        self._colours = pv.LookupTable(above_range_color=OFF_SCALE, below_range_color=OFF_SCALE)
        self._skin, self._face = self._add_surface(), self._add_surface()
        self._bar = self._add_colour_bar()
        self._title, self._subtitle = pinned_text((0.23, 1), (0, -36), 20), pinned_text((0.23, 1), (0, -60), 16)
        hint = pinned_text((0, 0), (14, 8), 12)
        set_text(hint, HINT)
        set_font(hint.GetTextProperty(), 12, GREY)
        self._ring, self._tag = _marker()
        for text in (self._title, self._subtitle, hint, self._ring, self._tag):
            plotter.renderer.AddViewProp(text)
        self._handle: Any = None
        self._widgets: Any = plotter  # pyvista's type hints for widgets are wrong

    def show(self, exhibit: Exhibit) -> None:
        self._exhibit = exhibit
        low, high = exhibit.scale.levels[[0, -1]]
        colours = np.column_stack([exhibit.scale.colours, np.ones(len(exhibit.scale.colours))])
        self._colours.values = (255 * colours).astype(np.uint8)
        self._colours.scalar_range = (low - 1e-6 * (high - low), high + 1e-6 * (high - low))
        self._bar.SetCustomLabels(pv.convert_array(exhibit.scale.levels))
        self._bar.SetDrawAboveRangeSwatch(exhibit.scale.misses(exhibit.values))
        set_text(self._title, exhibit.title)
        set_text(self._subtitle, exhibit.subtitle)
        self._skin.SetInputData(_poly_data(wheel_skin(exhibit.mesh, exhibit.values, exhibit.displacement)))
        self._draw_cut()

    def cut(self, cut: Cut | None) -> None:
        """Cut the wheel by a plane that the user can then drag and tilt, or make it whole again."""
        if self._handle is None:
            self._handle = self._add_handle()
        if cut:
            self._handle.PlaceWidget(*self._skin.GetBounds())
            self._handle.SetOrigin(*cut.point / MILLIMETRE)
            self._handle.SetNormal(*cut.normal)
        self._handle.SetEnabled(cut is not None)
        self._cut = cut
        self._draw_cut()

    def mark(self, point: Floats, label: str) -> None:
        """A ring that shows through the metal."""
        set_text(self._tag, f" {label} ")
        self._ring.GetPositionCoordinate().SetValue(*point / MILLIMETRE)
        self._ring.VisibilityOn()

    def look(self, towards_eye: Floats) -> None:
        """Fit the wheel into the window, seen from a direction that is not along the axis."""
        upwards = (0, 0, np.copysign(1, towards_eye[2]))
        self.plotter.renderer.view_vector(tuple(towards_eye), upwards, render=False, bounds=self._skin.GetBounds())
        self.plotter.camera.zoom(1.15)
        self.plotter.camera.SetWindowCenter(-0.1, 0)  # clear of the menus

    def add_slider(self, title: str, most: float, on_change: Callable[[float], None], start: float = 0.0) -> None:
        slider = self._widgets.add_slider_widget(
            on_change, rng=(0, most), value=start, title=title, pointa=(0.42, 0.085), pointb=(0.72, 0.085), fmt="%.0f"
        )
        shape = slider.GetRepresentation()
        shape.SetLabelHeight(0.022)
        shape.SetTitleHeight(0.022)
        shape.SetSliderLength(0.015)
        shape.SetSliderWidth(0.03)
        shape.SetTubeWidth(0.006)
        shape.SetEndCapLength(0)
        for style in (shape.GetTitleProperty(), shape.GetLabelProperty()):
            set_font(style, 14)

    def _add_surface(self) -> pv.DataSetMapper:
        mapper = pv.DataSetMapper(pv.PolyData())
        mapper.SetLookupTable(self._colours)
        mapper.UseLookupTableScalarRangeOn()
        mapper.InterpolateScalarsBeforeMappingOn()
        actor = pv.Actor(mapper=mapper)
        actor.prop.interpolation, actor.prop.ambient, actor.prop.diffuse = "phong", 0.25, 0.8
        self.plotter.renderer.AddActor(actor)
        return mapper

    def _add_colour_bar(self) -> Any:
        bar = self.plotter.scalar_bars.add_scalar_bar(
            mapper=self._skin, vertical=True, position_x=0.92, position_y=0.22, width=0.06, height=0.68, fmt="%.6g"
        )
        bar.UseCustomLabelsOn()
        bar.SetMaximumNumberOfColors(1024)
        bar.SetAboveRangeAnnotation("off scale")
        bar.DrawBelowRangeSwatchOff()
        set_font(bar.GetLabelTextProperty(), 14)
        set_font(bar.GetAnnotationTextProperty(), 12)
        return bar

    def _add_handle(self) -> Any:
        def on_drag(normal: Floats, origin: Floats) -> None:
            self._cut = Cut(np.array(origin) * MILLIMETRE, np.array(normal))
            self._draw_cut()

        handle = self._widgets.add_plane_widget(
            on_drag,
            bounds=self._skin.GetBounds(),
            factor=1.05,
            color=GREY,
            outline_translation=False,
            test_callback=False,
        )
        handle.GetOutlineProperty().SetOpacity(0)
        # Only a drawn plane can be grabbed, and pyvista hides it after each drag; so it stays, too faint to see.
        handle.GetPlaneProperty().SetOpacity(0.01)
        handle.DrawPlaneOn()
        handle.AddObserver("EndInteractionEvent", lambda *_: handle.DrawPlaneOn(), -1.0)
        return handle

    def _draw_cut(self) -> None:
        self._skin.RemoveAllClippingPlanes()
        face = pv.PolyData()
        if self._cut and self._exhibit:
            plane = vtkPlane()
            plane.SetOrigin(*self._cut.point / MILLIMETRE)
            plane.SetNormal(*-self._cut.normal)
            self._skin.AddClippingPlane(plane)
            face = _poly_data(cut_face(self._exhibit.mesh, self._exhibit.values, self._cut, self._exhibit.displacement))
        self._face.SetInputData(face)


def _poly_data(skin: Skin) -> pv.PolyData:
    if len(skin.triangles) == 0:
        return pv.PolyData()
    surface = pv.PolyData.from_regular_faces((skin.points / MILLIMETRE).astype(np.float32), skin.triangles, deep=True)
    surface.point_data["values"] = skin.values
    surface.point_data.active_normals = skin.normals.astype(np.float32)
    return surface


def _marker() -> tuple[vtkTextActor, vtkTextActor]:
    """A ring at a point in space, and a tag beside it."""
    ring, tag = vtkTextActor(), vtkTextActor()
    ring.SetInput("◎")
    ring.VisibilityOff()
    ring.GetPositionCoordinate().SetCoordinateSystemToWorld()
    set_font(ring.GetTextProperty(), 26)
    ring.GetTextProperty().SetJustificationToCentered()
    ring.GetTextProperty().SetVerticalJustificationToCentered()
    ring.GetTextProperty().UseTightBoundingBoxOn()
    tag.GetPositionCoordinate().SetReferenceCoordinate(ring.GetPositionCoordinate())
    tag.SetPosition(14, 12)
    set_font(tag.GetTextProperty(), 15, bold=True)
    tag.GetTextProperty().SetBackgroundColor(1, 1, 1)
    tag.GetTextProperty().SetBackgroundOpacity(0.9)
    return ring, tag
