"""The window on solved fields: menus of field, case, section and view, a deformation slider and a probe."""

from functools import lru_cache

import numpy as np

from ...core.cylindrical import radii_of
from ...mechanics.fields import SCALAR_MAPS, VON_MISES, WheelFields
from ..files.stored_fields import ResultFolder, StoredFields
from ..pictures.cutting import Cut, cut_away, front_view, rim_level
from ..pictures.scales import field_scale, peak_mark, shown_values, value_words
from ..pictures.style import colour_scale
from .menus import Menu, MenuColumn
from .pane import Exhibit
from .stage import Stage

SECTIONS = ("None", "Open at the peak", "Along the axis", "Across the axis")
VIEWS = ("Whole wheel", "Go to the peak")
ALONE = "Nothing"
MAX_DISTORTION = 0.15  # of the radius, at the slider's end
PEAK_ZOOM = 5.0
FIELDS_KEPT = 4


class StressWindow:
    """Builds the scene; `stage.plotter.show()` opens it."""

    def __init__(self, folder: ResultFolder) -> None:
        self._folder = folder
        self._load = lru_cache(FIELDS_KEPT)(StoredFields.load)
        self._magnification = 0.0
        self._variant = Menu("Variant", folder.variants(), self._choose_variant, rows=3)
        self._material = Menu("Material", folder.materials(folder.variants()[0]), self._show, rows=3)
        cases = [ALONE, *(f"{row.variant}, {row.material}" for row in folder.rows)]
        self._other = Menu("Compare with", cases, self._compare, rows=3)
        first = self._shown()[0]
        self._names = first.map_names  # the same for all of one folder
        self._field = Menu("Field", [SCALAR_MAPS[name].title for name in self._names], self._show, len(self._names))
        self._section, self._view = (
            Menu("Section", SECTIONS, self._choose_section),
            Menu("View", VIEWS, self._choose_view),
        )
        self.stage = Stage(f"romashka: {folder.path}")
        others = [self._other] if len(folder.rows) > 1 else []
        menus = [self._field, self._variant, self._material, *others, self._section, self._view]
        self._menus = MenuColumn(self.stage.plotter, menus)
        self._show()
        # One factor serves all variants and materials, so that their shapes compare.
        radius = radii_of(first.mesh.points).max()
        most = MAX_DISTORTION * radius / (first.largest_displacement or radius)
        self.stage.add_slider("Deformation, times the true one", max(most, 1.0), self._deform)
        self.stage.add_probe(lambda value: value_words(self._name, value))
        self.stage.look(front_view(first.mesh))

    @property
    def _name(self) -> str:
        return self._names[self._field.chosen]

    def _shown(self) -> list[WheelFields]:
        other = [self._folder.rows[self._other.chosen - 1]] if self._other.chosen else []
        return [self._load(row) for row in (self._folder.find(self._variant.choice, self._material.choice), *other)]

    def _show(self) -> None:
        shown = self._shown()
        if self._name == VON_MISES:
            scale = colour_scale(0, max(self._folder.highest_peak_mpa(fields.material) for fields in shown))
        else:
            scale = field_scale(self._name, shown)
        self.stage.show(SCALAR_MAPS[self._name].label, scale, *map(self._exhibit, shown))

    def _exhibit(self, fields: WheelFields) -> Exhibit:
        displacement, (point, words) = self._magnification * fields.displacement, peak_mark(self._name, fields)
        nearest = np.linalg.norm(fields.mesh.points - point, axis=1).argmin()
        mark = point + displacement[nearest], words
        return Exhibit(fields.mesh, shown_values(self._name, fields), displacement, fields.title, mark)

    def _deform(self, magnification: float) -> None:
        if round(magnification) != self._magnification:
            self._magnification = round(magnification)
            self._show()

    def _choose_variant(self) -> None:
        """A variant may have materials of its own."""
        material, materials = self._material.choice, self._folder.materials(self._variant.choice)
        self._material.refill(materials, materials.index(material) if material in materials else 0)
        self._show()

    def _compare(self) -> None:
        self._show()
        self._choose_view()

    def _choose_view(self) -> None:
        """The peak is laid bare first."""
        fields = self._shown()[0]
        if not self._view.chosen:
            self._choose_section()
            return
        self._section.chosen, mark = SECTIONS.index("Open at the peak"), self._exhibit(fields).mark
        opening = cut_away(fields.mesh, np.array(peak_mark(self._name, fields)[0]))
        self.stage.cut(opening.cut, with_handle=False)
        self.stage.look(opening.towards_eye, mark and mark[0], PEAK_ZOOM)

    def _choose_section(self) -> None:
        fields, self._view.chosen = self._shown()[0], 0
        peak, eye = np.array(peak_mark(self._name, fields)[0]), front_view(fields.mesh)
        match self._section.choice:
            case "Open at the peak":
                opening = cut_away(fields.mesh, peak)
                cut, eye = opening.cut, opening.towards_eye
            case "Along the axis":
                cut = Cut(peak * [0, 0, 1], np.array([0.0, -1.0, 0.0]))
            case "Across the axis":
                cut = Cut(np.array([0, 0, rim_level(fields.mesh)]), np.array([0, 0, np.sign(eye[2])]))
            case _:
                cut = None
        self.stage.cut(cut)
        self.stage.look(eye)
