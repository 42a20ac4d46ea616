"""A ring, meshed without gmsh, that carries fields known in closed form."""

import json
from dataclasses import replace
from itertools import permutations

import numpy as np

from romashka.fem.tensors import von_mises
from romashka.geometry.mesh_surface import boundary_faces, on_cuts, smooth_patches
from romashka.geometry.solid_mesh import SolidMesh
from romashka.mechanics.fields import WheelFields
from romashka.post.files.vtu import fields_as_vtu

INNER, OUTER, THICKNESS = 0.1, 0.3, 0.06
GROWTH = 1e-3  # radial displacement over radius
BORE_STRESS = 500e6  # the hoop stress falls from here as 1/r, and is the only stress
STRENGTH = 750e6
EDGES = ((0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3))


def ring_mesh(sectors=6, divisions=(6, 5, 2)):
    """Each cell of a polar grid as six tetrahedra."""
    shape = 2 * np.array(divisions) + 1
    radius, angle, level = np.indices(shape).reshape(3, -1) / (shape[:, None] - 1)
    radius, angle = INNER + (OUTER - INNER) * radius, 2 * np.pi / sectors * angle
    points = np.column_stack([radius * np.cos(angle), radius * np.sin(angle), THICKNESS * level])
    cells = []
    for origin in np.ndindex(*divisions):
        for order in permutations(range(3)):
            corners = 2 * (origin + np.vstack([np.zeros(3, int), np.eye(3, dtype=int)[list(order)].cumsum(axis=0)]))
            if np.linalg.det(corners[1:] - corners[0]) < 0:
                corners = corners[[0, 2, 1, 3]]
            nodes = np.vstack([corners, *((corners[a] + corners[b]) // 2 for a, b in EDGES)])
            cells.append(np.ravel_multi_index(nodes.T, shape))
    cells, numbers = np.array(cells), np.arange(len(points)).reshape(shape)
    ties = np.column_stack([numbers[:, 0].ravel(), numbers[:, -1].ravel()])
    faces = boundary_faces(cells)[0]
    faces = faces[~on_cuts(faces, ties)]
    none = np.zeros(len(faces), int)
    patches = smooth_patches(points, faces)
    return SolidMesh(points, cells, np.zeros(len(cells), int), faces, none, patches, none > 0, sectors, ties)


def hoop_tensor(points):
    radius = np.hypot(points[:, 0], points[:, 1])
    x, y, zero = -points[:, 1] / radius, points[:, 0] / radius, 0 * radius
    return (BORE_STRESS * INNER / radius)[:, None] * np.column_stack([x * x, y * y, zero, x * y, zero, zero])


def ring_fields(mesh=None):
    mesh = mesh or ring_mesh()
    displacement = GROWTH * mesh.points * [1, 1, 0]
    peak = (INNER, 0.0, THICKNESS / 2)
    return WheelFields("base", "30ХН2МФА", mesh, displacement, hoop_tensor(mesh.points), peak, BORE_STRESS)


def write_ring_folder(folder, rows=(("base", "30ХН2МФА", 1.0), ("base", "light", 0.25), ("daisy", "light", 0.2))):
    """A result folder with one entry for each (variant, material, share of the ring's stress)."""
    fields, results = ring_fields(), []
    for number, (variant, material, share) in enumerate(rows):
        scaled = replace(fields, stress=share * fields.stress, peak_value=share * BORE_STRESS)
        scaled = replace(scaled, safety_factor=STRENGTH / von_mises(scaled.stress))
        (folder / f"{number}.vtu").write_bytes(fields_as_vtu(scaled))
        row = {"variant": variant, "material": material, "fields_file": f"{number}.vtu"}
        results.append(row | {"peak_von_mises_mpa": scaled.peak_value / 1e6})
    (folder / "results.json").write_text(json.dumps({"format": 1, "command": "run", "results": results}))
    return folder
