"""A wheel's fields as a pyvista mesh, for users' scripts."""

from typing import TYPE_CHECKING

import numpy as np

from ..core.arrays import Floats, Integers
from ..core.cylindrical import sector_rotations
from ..fem.tensors import rotate_stress
from ..geometry import sectors
from ..geometry.export.grids import pyvista_grid
from ..inputs.unit_names import MEGAPASCAL, MILLIMETRE
from .fields import WheelFields, point_arrays

if TYPE_CHECKING:
    import pyvista


def fields_grid(fields: WheelFields, whole_wheel: bool = True) -> "pyvista.UnstructuredGrid":
    """Ten-node tetrahedra with the arrays of the VTU file, in millimetres and megapascals."""
    mesh, arrays = fields.mesh, point_arrays(fields)
    if whole_wheel:
        numbers = sectors.whole_wheel_nodes(mesh)
        mesh, arrays = sectors.whole_wheel(mesh), {name: _copied_round(own, numbers) for name, own in arrays.items()}
    grid = pyvista_grid(mesh)
    for name, values in arrays.items():
        grid.point_data[name] = values
    grid.field_data["peak_von_mises_mpa"] = [fields.peak_value / MEGAPASCAL]
    grid.field_data["peak_position_mm"] = np.array(fields.peak_point) / MILLIMETRE
    grid.point_data.active_vectors_name = "displacement_mm"
    grid.point_data.active_scalars_name = "von_mises_mpa"
    return grid


def _copied_round(values: Floats, numbers: Integers) -> Floats:
    """A sector's scalar, vector or stress on the whole wheel; `numbers` is (sectors, nodes)."""
    whole = np.empty((numbers.max() + 1, *values.shape[1:]))
    for nodes, rotation in zip(numbers, sector_rotations(len(numbers)), strict=True):
        if values.ndim == 1:
            whole[nodes] = values
        else:
            whole[nodes] = values @ (rotation.T if values.shape[1] == 3 else rotate_stress(np.eye(6), rotation))
    return whole
