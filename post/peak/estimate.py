"""How far the highest reading of a field may lie from the true peak, judged from one mesh."""

from dataclasses import dataclass

import numpy as np

from ...geometry.wheel_mesh import WheelMesh
from ...inputs.arrays import Floats
from .gauge import Gauge

# docs/accuracy.md says how these were set and tested.
SPREAD_FACTOR = 0.42
BEND_FACTOR = 1 / 6
FEATHER_FACTOR = 0.15
FAR_FACTOR = 0.75
COARSE_DOUBT = 0.15  # a doubt of this share of its value is doubled
MOST_COARSENESS = 2.0


@dataclass(frozen=True, eq=False)
class Estimate:
    """A field at a gauge's reading points, with what each reading may be short of."""

    values: Floats
    doubts: Floats

    @property
    def governing(self) -> int:
        return int(self.values.argmax())

    @property
    def peak(self) -> float:
        return float(self.values.max())

    @property
    def ceiling(self) -> float:
        """The highest value that any place could reach on a finer mesh."""
        return float((self.values + self.doubts).max())

    def scaled(self, factor: float) -> "Estimate":
        return Estimate(factor * self.values, factor * self.doubts)


def estimate_peak(gauge: Gauge, field: Floats, spread: Floats) -> Estimate:
    """`spread` is how much the elements that meet at a node disagree about the field there."""
    corners = gauge.mesh.cells[:, :4]
    heights = field[corners]
    ranges = np.ptp(heights, axis=1)
    # Elements can agree and still all cut the top off a steep curve; for an exponential that is range²/12.
    bends = ranges**2 / np.maximum(heights.max(axis=1), np.finfo(float).tiny)
    # Along a feather edge an element has no neighbour to disagree with, and the stress climbs right up to the edge.
    unseen = np.where(gauge.on_feather_edge, bends + FEATHER_FACTOR * ranges, BEND_FACTOR * bends)
    doubts = gauge.read(node_means(gauge.mesh, SPREAD_FACTOR * spread[corners].mean(axis=1) + unseen))
    values = gauge.read(field)
    # A doubt that is large beside its value shows a place too coarse to judge its own error.
    coarseness = doubts / np.maximum(COARSE_DOUBT * values, doubts / MOST_COARSENESS + np.finfo(float).tiny)
    return Estimate(values, doubts * (1 + coarseness))


def far_doubt(mesh: WheelMesh, field: Floats, spread: Floats) -> float:
    """The share by which coarse elements far away may shift the peak: the mesh's error in strain energy."""
    corners = mesh.cells[:, :4]
    volumes = np.abs(np.linalg.det(mesh.points[corners[:, 1:]] - mesh.points[corners[:, :1]]))
    error, whole = (volumes @ (values[corners] ** 2).mean(axis=1) for values in (spread / 2, field))
    return float(FAR_FACTOR * error / whole) if whole > 0 else 0.0


def node_means(mesh: WheelMesh, cell_values: Floats) -> Floats:
    """At each node, the mean over the elements that meet there."""
    nodes, count = mesh.cells.ravel(), len(mesh.points)
    return np.bincount(nodes, np.repeat(cell_values, 10), count) / np.maximum(np.bincount(nodes, minlength=count), 1)
