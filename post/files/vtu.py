"""A wheel's fields as a VTU file, which ParaView opens and `read_fields` turns back into `WheelFields`.

The file holds the sector that was solved, in millimetres and megapascals. What is neither point nor cell data (the
format number, the sector count, the peak, the surface and the ties) is VTK field data.
"""

from base64 import b64encode
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...core.errors import RomashkaError
from ...core.interpolated_ties import InterpolatedTies
from ...geometry.solid import as_point
from ...geometry.solid_mesh import SolidMesh
from ...inputs.unit_names import MEGAPASCAL, MILLIMETRE
from ...mechanics.fields import PLASTIC_STRAIN, SAFETY_FACTOR, Extreme, WheelFields, point_arrays

FORMAT = 1
HEAD = (
    b'<?xml version="1.0"?>\n'
    b'<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian">\n<UnstructuredGrid>\n'
)
EXTREME = "extreme_"  # before an array's name: its worst value outside singular zones, and x, y and z
TETRA = 24  # VTK's number for the ten-node tetrahedron


def write_fields(fields: WheelFields, path: Path) -> None:
    path.write_bytes(fields_as_vtu(fields))


def fields_as_vtu(fields: WheelFields) -> bytes:
    """The file's content. It is not compressed, which would take ten times as long to save a third."""
    mesh, count = fields.mesh, len(fields.mesh.cells)
    cells = {
        "connectivity": mesh.cells.ravel(),
        "offsets": 10 * np.arange(1, count + 1),
        "types": np.full(count, TETRA),
    }
    groups = {
        "Points": {"Points": mesh.points / MILLIMETRE},
        "Cells": {name: values.astype(np.int32) for name, values in cells.items()},
        "PointData": {name: values.astype(np.float32) for name, values in point_arrays(fields).items()},
        "CellData": {"part": mesh.cell_parts.astype(np.int32)},
    }
    return b"".join(
        [
            HEAD,
            *_group("FieldData", {name: values.ravel() for name, values in _field_data(fields).items()}),
            f'<Piece NumberOfPoints="{len(mesh.points)}" NumberOfCells="{count}">\n'.encode(),
            *(part for tag, arrays in groups.items() for part in _group(tag, arrays)),
            b"</Piece>\n</UnstructuredGrid>\n</VTKFile>\n",
        ]
    )


def read_fields(path: Path, variant: str, material: str) -> WheelFields:
    """The fields that `fields_as_vtu` wrote."""
    import meshio

    try:
        return _restore(meshio.vtu.read(path), path, variant, material)
    except RomashkaError:
        raise
    except OSError as error:
        raise RomashkaError(f"{path}: cannot be read ({error.strerror}). Run the case again.") from error
    except Exception as error:  # meshio lets out whatever the XML parser, base64 or numpy raise on a damaged file
        raise RomashkaError(f"{path}: is damaged, or was not written by romashka. Run the case again.") from error


def _field_data(fields: WheelFields) -> dict[str, NDArray[Any]]:
    mesh = fields.mesh
    whole_numbers = {
        "format": [FORMAT],
        "sectors": [mesh.sectors],
        "faces": mesh.faces,
        "face_regions": mesh.face_regions,
        "face_patches": mesh.face_patches,
        "face_wetted": mesh.face_wetted,
        "ties": mesh.ties,
    }
    interpolated = mesh.interpolated.stored()
    whole_numbers |= {name: values for name, values in interpolated.items() if values.dtype.kind == "i"}
    return (
        interpolated
        | {name: np.asarray(values, np.int32) for name, values in whole_numbers.items()}
        | {
            "peak_von_mises_mpa": np.array([fields.peak_value / MEGAPASCAL]),
            "peak_position_mm": np.array(fields.peak_point) / MILLIMETRE,
        }
        | {EXTREME + name: np.r_[one.value, np.array(one.point) / MILLIMETRE] for name, one in fields.extremes.items()}
    )


def _group(tag: str, arrays: Mapping[str, NDArray[Any]]) -> Iterator[bytes]:
    """In VTK's inline binary form: base64 of the byte count and the bytes. meshio cannot write field data."""
    yield f"<{tag}>\n".encode()
    for name, values in arrays.items():
        width = f' NumberOfComponents="{values.shape[1]}"' if values.ndim == 2 else ""
        sizes = f'NumberOfTuples="{len(values)}"{width}'
        yield f'<DataArray type="{values.dtype.name.capitalize()}" Name="{name}" {sizes} format="binary">'.encode()
        yield b64encode(np.uint32(values.nbytes).tobytes() + values.tobytes())
        yield b"</DataArray>\n"
    yield f"</{tag}>\n".encode()


def _restore(stored: Any, path: Path, variant: str, material: str) -> WheelFields:
    extra = stored.field_data
    if extra["format"][0] > FORMAT:
        raise RomashkaError(f"{path}: has format {extra['format'][0]}, from a later romashka. Upgrade to open it.")
    mesh = SolidMesh(
        points=stored.points * MILLIMETRE,
        cells=stored.cells_dict["tetra10"].astype(np.int64),
        cell_parts=stored.cell_data["part"][0].astype(np.int64),
        faces=extra["faces"].astype(np.int64).reshape(-1, 6),
        face_regions=extra["face_regions"].astype(np.int64),
        face_patches=extra["face_patches"].astype(np.int64),
        face_wetted=extra["face_wetted"].astype(bool),
        sectors=int(extra["sectors"][0]),
        ties=extra["ties"].astype(np.int64).reshape(-1, 2),
        interpolated=InterpolatedTies.restored(extra),
    )
    for nodes in (mesh.cells, mesh.faces, mesh.ties, mesh.interpolated.terms):
        if ((nodes < 0) | (nodes >= len(mesh.points))).any():
            raise IndexError("a node number lies outside the mesh")  # VTK would crash on it
    plastic, factors = (stored.point_data.get(name) for name in (PLASTIC_STRAIN, SAFETY_FACTOR))
    return WheelFields(
        title=f"{variant}, {material}" + ("" if plastic is None else ", at rest after the spin test"),
        material=material,
        mesh=mesh,
        displacement=stored.point_data["displacement_mm"].astype(float) * MILLIMETRE,
        stress=stored.point_data["stress_mpa"].astype(float) * MEGAPASCAL,
        peak_point=as_point(extra["peak_position_mm"] * MILLIMETRE),
        peak_value=float(extra["peak_von_mises_mpa"][0]) * MEGAPASCAL,
        plastic_strain=None if plastic is None else plastic.astype(float) / 100,
        safety_factor=None if factors is None else factors.astype(float),
        extremes={
            name.removeprefix(EXTREME): Extreme(float(values[0]), as_point(values[1:] * MILLIMETRE))
            for name, values in extra.items()
            if name.startswith(EXTREME)
        },
    )
