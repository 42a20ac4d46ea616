"""Where on the wheel the stress is: by region, at singular edges, and at the seals."""

import numpy as np

from ...geometry.places import REGION_WORDS
from ...geometry.wheel_mesh import Region, WheelMesh
from ...inputs.arrays import Floats
from ...inputs.unit_names import MEGAPASCAL, MILLIMETRE
from ...post.peak.gauge import NO_ZONE, Gauge
from ...post.wheel.measures import radial_displacement
from ..impeller.wheel import Wheel
from .rows import RegionPeak, SingularEdges
from .track import Track

SEAL_BAND = 0.002  # of the radius


def place_of(wheel: Wheel, gauge: Gauge, reading: int) -> str:
    mesh, node = gauge.mesh, gauge.outer[reading]
    around = mesh.face_regions[(mesh.faces == node).any(axis=1)]
    # On a border the higher number wins, which is the smaller feature: a fillet over its disc.
    region = Region.BORE if Region.BORE in around else Region(around.max(initial=Region.OTHER))
    place = wheel.place(gauge.point(reading), region)
    if gauge.borders[reading] == NO_ZONE:
        return place
    zone = gauge.singularities[gauge.borders[reading]]
    return f"{place}; {zone.distance / MILLIMETRE:.3g} mm from the {zone.kind}"


def region_peaks(track: Track, has_error: bool) -> tuple[RegionPeak, ...]:
    """A region that cannot hold the wheel's peak is not refined, so its own bar may be wide."""
    mesh, stress = track.state.mesh, track.stress
    peaks = []
    for region in map(Region, np.unique(mesh.face_regions).tolist()):
        is_on = np.zeros(len(mesh.points), dtype=bool)
        is_on[mesh.faces[mesh.face_regions == region]] = True
        inside = is_on[track.gauge.outer] & is_on[track.gauge.inner]
        if not inside.any():
            continue
        peak = float(stress.values[inside].max())
        error = float((stress.values + stress.doubts)[inside].max()) - peak + track.far_error * peak
        if inside[stress.governing]:
            error = track.step.stress_error * peak
        name = "other surfaces" if region == Region.OTHER else REGION_WORDS[region]
        uncertainty = error / MEGAPASCAL if has_error else None
        peaks.append(RegionPeak(region=name, peak_von_mises_mpa=peak / MEGAPASCAL, uncertainty_mpa=uncertainty))
    return tuple(peaks)


def singular_edges(wheel: Wheel, track: Track) -> tuple[SingularEdges, ...]:
    gauge, found = track.gauge, []
    for kind in dict.fromkeys(zone.kind for zone in gauge.singularities):
        zones = [number for number, zone in enumerate(gauge.singularities) if zone.kind == kind]
        readings = np.flatnonzero(np.isin(gauge.borders, zones))
        if not len(readings):
            continue
        highest = int(readings[track.stress.values[readings].argmax()])
        found.append(
            SingularEdges(
                kind=kind,
                set_distances_mm=tuple(sorted({round(gauge.singularities[z].distance / MILLIMETRE, 6) for z in zones})),
                von_mises_at_distance_mpa=float(track.stress.values[highest]) / MEGAPASCAL,
                place=place_of(wheel, gauge, highest),
                governs=any(field.governing in readings for field in (track.stress, track.utilisation)),
            )
        )
    return tuple(found)


def seal_growths(mesh: WheelMesh, displacement: Floats) -> tuple[float | None, float]:
    """The largest growth of the radius at the shroud's eye, if there is a shroud, and at the tip."""
    radii, growth = np.hypot(*mesh.points[:, :2].T), radial_displacement(displacement, mesh.points)
    tip = float(growth[radii >= (1 - SEAL_BAND) * radii.max()].max())
    shroud = np.unique(mesh.faces[mesh.face_regions == Region.SHROUD])
    if not len(shroud):
        return None, tip
    return float(growth[shroud[radii[shroud] <= (1 + SEAL_BAND) * radii[shroud].min()]].max()), tip
