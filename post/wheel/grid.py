"""A wheel's fields as a pyvista mesh, for users' scripts."""

from typing import TYPE_CHECKING

import numpy as np

from ...fem.tensors import turn_stress
from ...geometry import rotation
from ...inputs.unit_names import MEGAPASCAL, MILLIMETRE
from .fields import WheelFields, point_arrays
from .skin import sector_turns

if TYPE_CHECKING:
    import pyvista


def whole_wheel(fields: WheelFields) -> "pyvista.UnstructuredGrid":
    """All sectors as one body of ten-node tetrahedra, with the arrays of the VTU file: millimetres and megapascals."""
    import pyvista

    sector, whole = fields.mesh, rotation.whole_wheel(fields.mesh)
    numbers = rotation.whole_wheel_nodes(sector)
    grid = pyvista.UnstructuredGrid({pyvista.CellType.QUADRATIC_TETRA: whole.cells}, whole.points / MILLIMETRE)
    for name, values in point_arrays(fields).items():
        spread = np.empty((len(whole.points), *values.shape[1:]))
        for nodes, turn in zip(numbers, sector_turns(sector.sectors), strict=True):
            if values.ndim == 1:
                spread[nodes] = values
            elif values.shape[1] == 3:
                spread[nodes] = values @ turn
            else:
                spread[nodes] = values @ turn_stress(np.eye(6), turn.T)
        grid.point_data[name] = spread
    grid.cell_data["part"] = whole.cell_parts
    grid.field_data["peak_von_mises_mpa"] = [fields.peak_value / MEGAPASCAL]
    grid.field_data["peak_position_mm"] = np.array(fields.peak_point) / MILLIMETRE
    grid.point_data.active_vectors_name = "displacement_mm"
    grid.point_data.active_scalars_name = "von_mises_mpa"
    return grid
