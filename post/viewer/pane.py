"""One wheel in a window: its surface, a cut's face, a heading, a ring and a probe. SI in, millimetres on screen."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyvista as pv
from vtkmodules.vtkCommonDataModel import vtkPlane, vtkStaticCellLocator
from vtkmodules.vtkRenderingCore import vtkCellPicker, vtkTextActor

from ...core.arrays import Floats
from ...geometry.solid_mesh import SolidMesh
from ...inputs.unit_names import MILLIMETRE
from ..pictures.cutting import Cut, cut_face
from ..pictures.skin import Skin, wheel_skin
from ..pictures.style import ColourScale
from .lettering import pinned_text, set_font, set_text


@dataclass(frozen=True, eq=False)
class Exhibit:
    """What a pane shows. The arrays are as for `wheel_skin`, the displacement already magnified."""

    mesh: SolidMesh
    values: Floats
    displacement: Floats
    subtitle: str
    mark: tuple[Floats, str] | None = None  # a point and its label


class Pane:
    def __init__(self, renderer: pv.Renderer, colours: pv.LookupTable) -> None:
        self.renderer, self._colours = renderer, colours
        self._shown: tuple[Exhibit, ColourScale] | None = None
        self._actors: list[pv.Actor] = []
        self.surface, self._face = self._add_surface(), self._add_surface()
        self._subtitle, self._reading = pinned_text((0, 1), (8, -22), 15), _tag()
        _on_white(self._subtitle)
        self._ring, self._label = _marker()
        self._picker: vtkCellPicker | None = None
        for text in (self._subtitle, self._ring, self._label, self._reading):
            renderer.AddViewProp(text)

    def show(self, exhibit: Exhibit, scale: ColourScale, cut: Cut | None) -> None:
        exhibit = replace(exhibit, values=scale.for_interpolation(exhibit.values))
        self._shown = exhibit, scale
        set_text(self._subtitle, exhibit.subtitle)
        self.surface.SetInputData(_poly_data(wheel_skin(exhibit.mesh, exhibit.values, exhibit.displacement), scale))
        self._ring.SetVisibility(exhibit.mark is not None)
        if exhibit.mark:
            self._ring.GetPositionCoordinate().SetValue(*exhibit.mark[0] / MILLIMETRE)
            set_text(self._label, f" {exhibit.mark[1]} ")
        self.cut(cut)

    def cut(self, cut: Cut | None) -> None:
        self.surface.RemoveAllClippingPlanes()
        face, self._picker = pv.PolyData(), None
        if cut and self._shown:
            exhibit, scale = self._shown
            plane = vtkPlane()
            plane.SetOrigin(*cut.point / MILLIMETRE)
            plane.SetNormal(*-cut.normal)
            self.surface.AddClippingPlane(plane)
            face = _poly_data(cut_face(exhibit.mesh, exhibit.values, cut, exhibit.displacement), scale)
        self._face.SetInputData(face)
        self.note((0, 0), "")

    def value_at(self, pixel: tuple[int, int]) -> float | None:
        """`pixel` is counted from the pane's lower left corner."""
        picker, (left, bottom) = self._ready_picker(), self.renderer.GetOrigin()
        if not self._shown or not picker.Pick(left + pixel[0], bottom + pixel[1], 0, self.renderer):
            return None
        surface, (along, across, _) = pv.wrap(picker.GetDataSet()), picker.GetPCoords()
        corners = surface.point_data["values"][surface.get_cell(picker.GetCellId()).point_ids]
        return float(self._shown[1].for_interpolation(corners @ (1 - along - across, along, across)))

    def note(self, pixel: tuple[int, int], text: str) -> bool:
        """Write beside the pointer. Returns whether anything has changed."""
        had_text = bool(self._reading.GetInput())
        self._reading.SetPosition(pixel[0] + 12, pixel[1] - 26)
        set_text(self._reading, text and f" {text} ")
        return had_text or bool(text)

    def _ready_picker(self) -> vtkCellPicker:
        if self._picker is None:
            self._picker, locator = vtkCellPicker(), vtkStaticCellLocator()
            self._picker.SetTolerance(1e-6)
            locator.SetDataSet(self.surface.GetInput())
            self._picker.AddLocator(locator)
            self._picker.PickFromListOn()
            for actor in self._actors:
                self._picker.AddPickList(actor)
        return self._picker

    def _add_surface(self) -> Any:
        mapper = pv.DataSetMapper(pv.PolyData())
        mapper.SetLookupTable(self._colours)
        mapper.UseLookupTableScalarRangeOn()
        mapper.InterpolateScalarsBeforeMappingOn()
        actor = pv.Actor(mapper=mapper)
        actor.prop.interpolation, actor.prop.ambient, actor.prop.diffuse = "phong", 0.25, 0.8
        self.renderer.AddActor(actor)
        self._actors.append(actor)
        return mapper


def _poly_data(skin: Skin, scale: ColourScale) -> pv.PolyData:
    if len(skin.triangles) == 0:
        return pv.PolyData()
    surface = pv.PolyData.from_regular_faces((skin.points / MILLIMETRE).astype(np.float32), skin.triangles, deep=True)
    surface.point_data["shares"] = scale.shares(scale.for_interpolation(skin.values))
    surface.point_data.set_array(skin.values, "values")
    surface.point_data.active_normals = skin.normals.astype(np.float32)
    return surface


def _tag() -> vtkTextActor:
    tag = vtkTextActor()
    set_font(tag.GetTextProperty(), 15, bold=True)
    _on_white(tag)
    return tag


def _on_white(text: vtkTextActor) -> None:
    text.GetTextProperty().SetBackgroundColor(1, 1, 1)
    text.GetTextProperty().SetBackgroundOpacity(0.9)


def _marker() -> tuple[vtkTextActor, vtkTextActor]:
    """A ring at a point in space, which shows through the metal, and a tag beside it."""
    ring, tag = vtkTextActor(), _tag()
    ring.SetInput("◎")
    ring.VisibilityOff()
    ring.GetPositionCoordinate().SetCoordinateSystemToWorld()
    set_font(ring.GetTextProperty(), 26)
    ring.GetTextProperty().SetJustificationToCentered()
    ring.GetTextProperty().SetVerticalJustificationToCentered()
    ring.GetTextProperty().UseTightBoundingBoxOn()
    tag.GetPositionCoordinate().SetReferenceCoordinate(ring.GetPositionCoordinate())
    tag.SetPosition(0, 18)
    tag.GetTextProperty().SetJustificationToCentered()
    return ring, tag
