"""A window with one nodal scalar on one wheel, or on two that share a camera, a colour scale and a cutting plane."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pyvista as pv

from ...core.arrays import Floats
from ...inputs.unit_names import MILLIMETRE
from ..pictures.cutting import Cut
from ..pictures.style import GREY, OFF_SCALE, ColourScale
from .lettering import pinned_text, set_font, set_text
from .pane import Exhibit, Pane

WINDOW_SIZE = [1280, 800]
LEFT, BOTTOM, RIGHT, TOP = 0.22, 0.155, 0.9, 0.95  # of the panes, in shares of the window
HINT = "Drag to turn, shift-drag to move, scroll to zoom; r fits the wheel, q closes"


class Stage:
    """Call `show` for every change, or for every frame of an animation. The plotter's own renderer is the frame."""

    def __init__(self, window_title: str) -> None:
        self.plotter = plotter = pv.Plotter(title=window_title, window_size=WINDOW_SIZE, shape=(1, 3), border=False)
        self._colours = pv.LookupTable(above_range_color=OFF_SCALE, below_range_color=OFF_SCALE)
        self.panes = [Pane(plotter.renderers[number], self._colours) for number in (1, 2)]
        self._cut: Cut | None = None
        self._count = 0  # of the panes in use
        self._handle: Any = None
        self._widgets: Any = plotter  # pyvista's type hints for widgets are wrong
        self._widgets.set_background("white")
        self._widgets.link_views()
        plotter.renderer.SetViewport(0, 0, 1, 1)
        plotter.renderer.enable_parallel_projection()
        plotter.renderer.add_axes(viewport=(0.9, 0, 1, 0.16))
        self._bar = self._add_colour_bar()
        self._title, hint = pinned_text((LEFT, 1), (8, -32), 20), pinned_text((LEFT, 0), (8, 6), 12)
        set_text(hint, HINT)
        set_font(hint.GetTextProperty(), 12, GREY)
        for text in (self._title, hint):
            plotter.renderer.AddViewProp(text)

    def show(self, title: str, scale: ColourScale, *exhibits: Exhibit) -> None:
        colours = np.column_stack([scale.colours, np.ones(len(scale.colours))])
        self._colours.values = (255 * colours).astype(np.uint8)
        self._colours.above_range_color = tuple(scale.colours[-1]) if scale.is_safety_factor else OFF_SCALE
        self._colours.scalar_range = (-1e-6, 1 + 1e-6)
        self._colours.annotations = dict(zip(scale.shares(scale.levels).tolist(), scale.labels(), strict=True))
        is_missed = any(scale.misses(exhibit.values) for exhibit in exhibits)
        self._bar.SetDrawAboveRangeSwatch(is_missed and not scale.is_safety_factor)
        self._bar.SetDrawBelowRangeSwatch(is_missed and scale.is_safety_factor)
        set_text(self._title, title)
        self._count, edges = len(exhibits), np.linspace(LEFT, RIGHT, len(exhibits) + 1)
        self.panes[1].renderer.SetDraw(self._count > 1)
        self.panes[1].renderer.SetViewport(0, 0, 0, 0)
        for number, exhibit in enumerate(exhibits):
            self.panes[number].renderer.SetViewport(edges[number], BOTTOM, edges[number + 1], TOP)
            self.panes[number].show(exhibit, scale, self._cut)

    def cut(self, cut: Cut | None, with_handle: bool = True) -> None:
        """Cut the wheel by a plane that the user can then drag and tilt, or make it whole again."""
        if self._handle is None:
            self._handle = self._add_handle()
        if cut:
            self._handle.PlaceWidget(*self.panes[0].surface.GetBounds())
            self._handle.SetOrigin(*cut.point / MILLIMETRE)
            self._handle.SetNormal(*cut.normal)
        self._handle.SetEnabled(cut is not None and with_handle)
        self._cut = cut
        self._draw_cut()

    def look(self, towards_eye: Floats, point: Floats | None = None, zoom: float = 1.0) -> None:
        """Fit the wheels into their panes, or centre on a point, seen from a direction that is not along the axis."""
        first, camera = self.panes[0].renderer, self.plotter.camera
        bounds = np.array([pane.surface.GetBounds() for pane in self.panes[: self._count]]).reshape(-1, 3, 2)
        low, high = bounds[..., 0].min(axis=0), bounds[..., 1].max(axis=0)
        reach, (width, height) = float(np.hypot(high[:2].max(), (high[2] - low[2]) / 2)), first.GetSize()
        focus = (low + high) / 2 if point is None else point / MILLIMETRE
        camera.SetFocalPoint(*focus)
        camera.SetPosition(*focus + 4 * reach * towards_eye / np.linalg.norm(towards_eye))
        camera.SetViewUp(0, 0, np.copysign(1, towards_eye[2]))
        camera.SetParallelScale(1.05 * reach * max(0.9, height / width) / zoom)
        camera.SetClippingRange(reach, 7 * reach)
        for renderer in self.plotter.renderers:
            renderer.camera_set = True  # or pyvista would choose its own view when the window opens

    def add_probe(self, words: Callable[[float], str]) -> None:
        """Show the value under the pointer, and with two wheels that at the same place of the other."""
        assert self.plotter.iren is not None
        mouse: Any = self.plotter.iren.interactor

        def on_move(*_: Any) -> None:
            shown, pixel = self.panes[: self._count], mouse.GetEventPosition()
            is_dragging = mouse.GetInteractorStyle().GetState() != 0
            under = next((pane for pane in shown if pane.renderer.IsInViewport(*pixel) and not is_dragging), None)
            x, y = np.subtract(pixel, under.renderer.GetOrigin()).tolist() if under else (0, 0)
            values = [pane.value_at((x, y)) if under else None for pane in shown]
            texts = ["" if value is None else words(value) for value in values]
            if sum(pane.note((x, y), text) for pane, text in zip(shown, texts, strict=True)):
                self.plotter.render()

        mouse.AddObserver("MouseMoveEvent", on_move)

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

    def _add_colour_bar(self) -> Any:
        bar = self.plotter.scalar_bars.add_scalar_bar(
            mapper=self.panes[0].surface, vertical=True, position_x=0.955, position_y=0.22, width=0.035, height=0.68
        )
        bar.DrawTickLabelsOff()  # the bands may be uneven, so the levels are annotations
        bar.DrawAnnotationsOn()
        bar.AnnotationTextScalingOff()
        bar.SetMaximumNumberOfColors(1024)
        bar.SetAboveRangeAnnotation("off scale")
        bar.SetBelowRangeAnnotation("off scale")
        set_font(bar.GetAnnotationTextProperty(), 14)
        return bar

    def _add_handle(self) -> Any:
        def on_drag(normal: Floats, origin: Floats) -> None:
            self._cut = Cut(np.array(origin) * MILLIMETRE, np.array(normal))
            self._draw_cut()

        self.plotter.subplot(0, 1)
        handle = self._widgets.add_plane_widget(
            on_drag,
            bounds=self.panes[0].surface.GetBounds(),
            factor=1.05,
            color=GREY,
            outline_translation=False,
            test_callback=False,
        )
        self.plotter.subplot(0, 0)
        handle.SetDefaultRenderer(self.panes[0].renderer)
        handle.GetOutlineProperty().SetOpacity(0)
        # Only a drawn plane can be grabbed, and pyvista hides it after each drag; so it stays, too faint to see.
        handle.GetPlaneProperty().SetOpacity(0.01)
        handle.DrawPlaneOn()
        handle.AddObserver("EndInteractionEvent", lambda *_: handle.DrawPlaneOn(), -1.0)
        return handle

    def _draw_cut(self) -> None:
        for pane in self.panes[: self._count]:
            pane.cut(self._cut)
