"""Where on a mesh a field may be read: at every node outside the singular zones, and on the zones' borders."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.arrays import Flags, Floats, Integers
from ...core.errors import RomashkaError
from ...geometry.imported.features import Features
from ...geometry.jacobians import EDGES
from ...geometry.solid_mesh import Region
from ...geometry.surface_edges import surface_edges
from ...geometry.wheel import WheelMesh
from ...inputs.unit_names import MILLIMETRE
from .edges import feather_edges
from .singularities import FIXED_BORE, Singularity

NO_ZONE = -1


@dataclass(frozen=True, eq=False)
class SamplePoints:
    """Sample points, each between a node outside the zones and a second node; for most the two are the same."""

    mesh: WheelMesh
    singularities: tuple[Singularity, ...]
    outer: Integers
    inner: Integers
    weights: Floats  # of the inner node
    borders: Integers  # the singularity on whose border a sample point lies, or NO_ZONE

    def read(self, field: Floats) -> Floats:
        """A nodal scalar or vector at the sample points."""
        values, between = field[self.outer], self._between
        weights = self.weights[between].reshape(-1, *[1] * (field.ndim - 1))
        values[between] += weights * (field[self.inner[between]] - values[between])
        return values

    def peak(self, field: Floats) -> float:
        return float(self.read(field).max())

    def on(self, region: Region) -> Flags:
        is_on = np.zeros(len(self.mesh.points), dtype=bool)
        is_on[self.mesh.faces[self.mesh.face_regions == region]] = True
        return is_on[self.outer] & is_on[self.inner]

    def point(self, sample: int) -> Floats:
        weight = self.weights[sample]
        return self.mesh.points[self.outer[sample]] * (1 - weight) + self.mesh.points[self.inner[sample]] * weight

    def place(self, sample: int) -> str:
        """Where a sample point lies, in words. A sweep asks for the same one at each of its speeds."""
        if sample not in self._places:
            self._places[sample] = self._place(sample)
        return self._places[sample]

    @cached_property
    def _places(self) -> dict[int, str]:
        return {}

    def _place(self, sample: int) -> str:
        around = self.mesh.face_regions[(self.mesh.faces == self.outer[sample]).any(axis=1)]
        # On a border the higher number wins, which is the smaller feature: a fillet over its disc.
        region = Region.BORE if Region.BORE in around else Region(around.max(initial=Region.OTHER))
        zone = None if self.borders[sample] == NO_ZONE else self.singularities[self.borders[sample]]
        place = self.mesh.wheel.place(self.point(sample), region)
        reach = zone.distance if zone and zone.kind != FIXED_BORE else 0.0  # to the corner that the sample stands for
        if feature := self._features and self._features.name(int(self.outer[sample]), reach):
            place = f"{feature}, {place}"
        return f"{place}; {zone.distance / MILLIMETRE:.3g} mm from the {zone.kind}" if zone else place

    @cached_property
    def _features(self) -> Features | None:
        """None for a sized wheel, which knows its own."""
        findings = self.mesh.wheel.findings
        return findings and Features(self.mesh, findings.bore_shape.notch)

    @cached_property
    def on_feather_edge(self) -> Flags:
        """For each element, whether it touches one."""
        return np.asarray(np.isin(self.mesh.cells[:, :4], feather_edges(surface_edges(self.mesh)).nodes).any(axis=1))

    @cached_property
    def _between(self) -> Integers:
        return np.flatnonzero(self.weights)


def sample_points(mesh: WheelMesh, singularities: Sequence[Singularity]) -> SamplePoints:
    nodes = np.arange(len(mesh.points))
    if not singularities:
        return SamplePoints(mesh, (), nodes, nodes, np.zeros(len(nodes)), np.full(len(nodes), NO_ZONE))
    ends, middles = half_edges(mesh)
    clearance, zones = _clearance(mesh, singularities, ends, middles)
    outside = nodes[clearance >= 0]
    if not len(outside):
        raise RomashkaError(
            "the whole wheel lies within the set distance of its singular edges; give a smaller mesh.set_distance."
        )
    crossing = (clearance[ends] >= 0) != (clearance[middles] >= 0)
    ends, middles = ends[crossing], middles[crossing]
    outer = np.where(clearance[ends] >= 0, ends, middles)
    inner = ends + middles - outer
    return SamplePoints(
        mesh,
        tuple(singularities),
        np.concatenate([outside, outer]),
        np.concatenate([outside, inner]),
        np.concatenate([np.zeros(len(outside)), clearance[outer] / (clearance[outer] - clearance[inner])]),
        np.concatenate([np.full(len(outside), NO_ZONE), zones[inner]]),
    )


def half_edges(mesh: WheelMesh) -> tuple[Integers, Integers]:
    """Each edge of the mesh twice: as its middle node with either end."""
    ends = np.full((len(mesh.points), 2), -1)
    ends[mesh.cells[:, 4:].ravel()] = np.sort(mesh.cells[:, EDGES].reshape(-1, 2), axis=1)
    middles = np.flatnonzero(ends[:, 0] >= 0)
    return ends[middles].ravel(), np.repeat(middles, 2)


def _clearance(
    mesh: WheelMesh, singularities: Sequence[Singularity], ends: Integers, middles: Integers
) -> tuple[Floats, Integers]:
    """Each node's distance from the nearest zone, and that zone."""
    reach = float(np.linalg.norm(mesh.points[ends] - mesh.points[middles], axis=1).max())
    clearances = np.array([zone.clearance(mesh.points, mesh.sectors, reach) for zone in singularities])
    return clearances.min(axis=0), clearances.argmin(axis=0)
