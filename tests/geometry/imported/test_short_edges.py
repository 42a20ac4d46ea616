"""Elements that only the loss of an edge can mend."""

from dataclasses import replace

import numpy as np
import pytest
from cad_samples import Sample

from romashka.geometry.jacobians import EDGES, cell_volumes, jacobian_ratios
from romashka.geometry.kernel.calls import in_gmsh
from romashka.geometry.mesh_surface import boundary_faces, face_keys
from romashka.geometry.meshing.mesher import METHODS
from romashka.geometry.meshing.short_edges import with_valid_elements
from romashka.geometry.meshing.tetrahedra import fill_solid
from romashka.geometry.solid import MeshDensity


def test_a_corner_pushed_past_its_neighbour_is_merged_with_it(bring, tmp_path):
    solid = bring(Sample(blades=0).write(tmp_path / "disc.step"), full_wheel=True).shape
    raw = in_gmsh(fill_solid, solid, MeshDensity(2.5), METHODS[0])
    corners = raw.points[raw.triangles[:, :3]]
    on_back = np.abs(corners[..., 2]).max(axis=1) < 1e-9
    moved, kept = raw.triangles[on_back][
        np.abs(np.linalg.norm(corners[on_back], axis=2) - 0.06).max(axis=1).argmin(), :2
    ]
    points = raw.points.copy()
    points[moved] += 1.01 * (points[kept] - points[moved])
    touching = (raw.cells[:, EDGES] == moved).any(axis=2)
    points[raw.cells[:, 4:][touching]] = points[raw.cells[:, EDGES][touching]].mean(axis=1)
    assert jacobian_ratios(points, raw.cells).min() < 0

    mesh, inverted = with_valid_elements(replace(raw, points=points), solid)
    assert not inverted.any()
    assert len(mesh.cells) < len(raw.cells)
    assert cell_volumes(mesh.points, mesh.cells).sum() == pytest.approx(cell_volumes(raw.points, raw.cells).sum(), 1e-4)
    assert set(face_keys(boundary_faces(mesh.cells)[0])) == set(face_keys(mesh.triangles))
