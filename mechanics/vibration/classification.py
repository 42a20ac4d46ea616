"""A mode's name, from where the wheel moves."""

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Flags, Floats
from ...core.cylindrical import polar_components, radii_of
from ...fem.elements.mapping import map_mesh
from ...fem.elements.quadrature import GAUSS
from ...fem.model import Mesh
from ...geometry.jacobians import cell_volumes
from ...geometry.solid_mesh import Part, Region, SolidMesh

RIM_ZONE = 0.75  # of the outer radius
RIM_PANEL = "rim panel"
AT_REST_RATIO = 0.5  # a part that moves less than this share of another stands still beside it
BLADE, BLADE_AND_DISC = "blade", "blade and disc"
# Of an open wheel's strain energy, in its blades. They stiffen the disc as ribs, so its modes strain them too.
BLADE_SHARE, COUPLED_SHARE = 0.7, 0.4


class ModeClassifier:
    """The parts of one mesh that tell its modes apart."""

    def __init__(self, mesh: SolidMesh) -> None:
        self._points = mesh.points
        self.volumes: Floats = np.bincount(
            mesh.cells.ravel(), np.repeat(cell_volumes(mesh.points, mesh.cells) / 10, 10), len(mesh.points)
        ).astype(float)
        radii = radii_of(mesh.points)
        self._rim = radii > RIM_ZONE * radii.max()
        self._blades, self._hub, self._shroud = (
            np.isin(np.arange(len(radii)), mesh.faces[mesh.face_regions == region])
            for region in (Region.BLADE, Region.HUB_DISC, Region.SHROUD)
        )
        self._cells, self._in_blades = mesh.cells, mesh.cell_parts == Part.BLADES
        is_open = self._in_blades.any() and not self._shroud.any()
        self._rule = map_mesh(Mesh(mesh.points, mesh.cells)).gradients(slice(None), GAUSS) if is_open else None

    def kind(self, shape: NDArray, diameters: int) -> str:
        """A rim-panel mode has most of its energy in axial motion of the rim, while the blades there stand still."""
        amplitudes = np.abs(polar_components(self._points, shape))
        energies = self.volumes[:, None] * amplitudes**2
        energies /= energies.sum()
        axial, total = amplitudes[:, 2], np.linalg.norm(amplitudes, axis=1)
        hub, shroud, blades = (_largest(axial, part & self._rim) for part in (self._hub, self._shroud, self._blades))
        has_panels = (self._blades & self._rim).any()
        if has_panels and energies[self._rim, 2].sum() > 0.5 and blades < AT_REST_RATIO * max(hub, shroud):
            disc = (
                "shroud"
                if hub < AT_REST_RATIO * shroud
                else "hub disc"
                if shroud < AT_REST_RATIO * hub
                else "both discs"
            )
            return f"{RIM_PANEL}, {disc}"
        if self._rule:  # free tips swing widely even when it is the disc that bends
            if (share := self._strain_in_blades(shape, *self._rule)) > COUPLED_SHARE:
                return BLADE if share > BLADE_SHARE else BLADE_AND_DISC
            energies[self._blades] = 0.0
            energies /= energies.sum()
        elif _largest(total, self._hub | self._shroud) < AT_REST_RATIO * _largest(total, self._blades):
            return BLADE
        _, tangential, along_axis = energies.sum(axis=0)
        if along_axis > 0.5:
            return "disc bending"
        return "torsion" if diameters == 0 and tangential > 0.5 else "in-plane"

    def _strain_in_blades(self, shape: NDArray, gradients: Floats, weights: Floats) -> float:
        """Their share of the strain energy, as in a material of one stiffness and no lateral contraction."""
        slopes = shape[self._cells].swapaxes(1, 2)[:, None] @ gradients
        energies = (weights * (np.abs(slopes + slopes.swapaxes(2, 3)) ** 2).sum(axis=(2, 3))).sum(axis=1)
        return float(energies[self._in_blades].sum() / energies.sum())


def _largest(values: Floats, among: Flags) -> float:
    return float(values[among].max(initial=0.0))
