"""The window on a stress run: menus of field, variant, material and section, and a deformation slider."""

from functools import lru_cache

import numpy as np

from ...core.cylindrical import radii_of
from ...inputs.unit_names import MEGAPASCAL
from ...mechanics.fields import SCALAR_MAPS, WheelFields
from ..files.stored_fields import ResultFolder, StoredFields
from ..pictures.cutting import Cut, cut_away, front_view, rim_level
from ..pictures.style import colour_scale, figure
from .menus import Menu, MenuColumn
from .stage import Exhibit, Stage

SECTIONS = ("None", "Open at the peak", "Along the axis", "Across the axis")
MAX_DISTORTION = 0.15  # of the radius, at the slider's end
FIELDS_KEPT = 4


class StressWindow:
    """Builds the scene; `stage.plotter.show()` opens it."""

    def __init__(self, folder: ResultFolder) -> None:
        self._folder = folder
        self._load = lru_cache(FIELDS_KEPT)(StoredFields.load)
        self._magnification = 0.0
        self._field = Menu("Field", [scalar.title for scalar in SCALAR_MAPS.values()], self._show, len(SCALAR_MAPS))
        self._variant = Menu("Variant", folder.variants(), self._choose_variant, rows=4)
        self._material = Menu("Material", folder.materials(folder.variants()[0]), self._show, rows=4)
        self._section = Menu("Section", SECTIONS, self._choose_section)
        first = self._fields()
        self.stage = Stage(f"romashka: {folder.path}")
        self._menus = MenuColumn(self.stage.plotter, [self._field, self._variant, self._material, self._section])
        self._show()
        # One factor serves all variants and materials, so that their shapes compare.
        radius = radii_of(first.mesh.points).max()
        most = MAX_DISTORTION * radius / (first.largest_displacement or radius)
        self.stage.add_slider("Deformation, times the true one", max(most, 1.0), self._deform)
        self.stage.look(front_view(first.mesh))

    def _stored(self) -> StoredFields:
        return self._folder.find(*(menu.choices[menu.chosen] for menu in (self._variant, self._material)))

    def _fields(self) -> WheelFields:
        return self._load(self._stored())

    def _show(self) -> None:
        fields, (name, scalar) = self._fields(), list(SCALAR_MAPS.items())[self._field.chosen]
        values, displacement = scalar.values(fields), self._magnification * fields.displacement
        low, high = min(values.min(), 0), max(values.max(), 0)
        if name == "von_mises_mpa":
            high = self._folder.highest_peak_mpa(fields.material)
        subtitle = f"{fields.title}; from {values.min():.4g} to {values.max():.4g} {scalar.unit}"
        self.stage.show(Exhibit(fields.mesh, values, displacement, colour_scale(low, high), scalar.label, subtitle))
        peak = np.array(fields.peak_point)
        nearest = np.linalg.norm(fields.mesh.points - peak, axis=1).argmin()
        self.stage.mark(peak + displacement[nearest], f"Peak von Mises {figure(fields.peak_value / MEGAPASCAL)} MPa")

    def _deform(self, magnification: float) -> None:
        if round(magnification) != self._magnification:
            self._magnification = round(magnification)
            self._show()

    def _choose_variant(self) -> None:
        """A variant may have materials of its own."""
        menu = self._material
        material = menu.choices[menu.chosen]
        menu.choices = self._folder.materials(self._variant.choices[self._variant.chosen])
        menu.chosen = menu.choices.index(material) if material in menu.choices else 0
        menu.first_shown = menu.chosen - menu.chosen % menu.rows
        self._show()

    def _choose_section(self) -> None:
        fields = self._fields()
        peak, front = np.array(fields.peak_point), front_view(fields.mesh)
        match SECTIONS[self._section.chosen]:
            case "Open at the peak":
                opening = cut_away(fields.mesh, peak)
                self.stage.cut(opening.cut)
                self.stage.look(opening.towards_eye)
            case "Along the axis":
                self.stage.cut(Cut(peak * [0, 0, 1], np.array([0.0, -1.0, 0.0])))
                self.stage.look(front)
            case "Across the axis":
                self.stage.cut(Cut(np.array([0, 0, rim_level(fields.mesh)]), np.array([0, 0, np.sign(front[2])])))
                self.stage.look(front)
            case _:
                self.stage.cut(None)
