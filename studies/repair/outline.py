"""The cut's outline as DXF, with true arcs, for a milling program."""

from math import tan
from pathlib import Path

import numpy as np

from .shop import ShopView

# With AutoCAD's colour numbers.
LAYERS = {"OUTLINE": 7, "BORE": 7, "BLADES": 5, "FILLETS": 8, "CENTRES": 3, "DAMAGE": 1, "NOTES": 7}


def write_outline(view: ShopView, path: Path) -> None:
    import ezdxf.filemanagement
    import ezdxf.units

    document = ezdxf.filemanagement.new("R2010", units=ezdxf.units.MM)
    for name, colour in LAYERS.items():
        document.layers.add(name, color=colour)
    space = document.modelspace()

    def polyline(points: np.ndarray, layer: str, close: bool = False) -> None:
        space.add_lwpolyline(points.tolist(), format="xy", close=close, dxfattribs={"layer": layer})

    corners = [(x, y, tan(turn / 4)) for x, y, turn in view.outline()]
    space.add_lwpolyline(corners, format="xyb", close=True, dxfattribs={"layer": "OUTLINE"})
    if view.bore_radius:
        space.add_circle((0, 0), view.bore_radius, dxfattribs={"layer": "BORE"})
    for layer, strips in (("BLADES", view.blades), ("FILLETS", view.footprints)):
        for side in (side for strip in strips for side in strip.sides()):
            polyline(side, layer)
    for one in view.scallops:
        centre = one.cut.centre_radius * np.exp(1j * one.cut.centre_angle)
        space.add_point((centre.real, centre.imag), dxfattribs={"layer": "CENTRES"})
    for outline in view.damage:
        polyline(outline, "DAMAGE", close=True)
    style = {"layer": "NOTES", "char_height": view.radius / 45, "insert": (-view.radius, -1.1 * view.radius)}
    space.add_mtext("\n".join(view.notes()), dxfattribs=style)
    document.saveas(path)
