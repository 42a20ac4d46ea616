"""The peak place by place: in each region of the surface, and beside each kind of singular edge."""

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Integers
from ...geometry.solid_mesh import Region
from ...inputs.unit_names import MILLIMETRE
from .convergence import Convergence
from .sampling import SamplePoints
from .singularities import FIXED_BORE, GROWING_POINT, SHARP_CORNER

# A real corner of unknown radius can double the stress beside it, and would then govern.
MAY_GOVERN_RATIO = 0.5
AS_HIGH = 0.995  # of the peak: which of two such places is the higher changes from mesh to mesh
CURES = {
    SHARP_CORNER: "Round it with the real fillet",
    FIXED_BORE: 'It comes from the ideal support; support.kind = "shrink-fit" or "free" has no such edge',
    GROWING_POINT: "Look for a tip, a sliver or a point contact in the CAD there",
}
ROOT_CURE = 'To have the blade roots filleted as drawn, state the radius, such as geometry.root_radius = "3 mm"'


@dataclass(frozen=True)
class SingularStress:
    """The highest stress at the set distance from all singular edges of one kind."""

    kind: str
    set_distances: tuple[float, ...]
    stress: float
    place: str
    governs: bool
    at_cad_roots: bool = False  # some are blade roots, which a key could fillet

    def may_govern(self, peak: float) -> bool:
        return self.governs or (self.kind != FIXED_BORE and self.stress > MAY_GOVERN_RATIO * peak)

    @property
    def warning(self) -> str | None:
        if self.kind == FIXED_BORE and not self.governs:
            return None
        low, high = (round(self.set_distances[end] / MILLIMETRE, 6) for end in (0, -1))
        distance = f"{low:g} mm" if low == high else f"{low:g} to {high:g} mm"
        rests = (
            "The safety factor rests on" if self.governs else "It is kept out of the safety factor, which counts only"
        )
        near = f" That is highest at: {self.place}." if self.kind != FIXED_BORE else ""
        flatters = " The real part carries more there, so the safety factor may be too high." if self.governs else ""
        cure = ROOT_CURE if self.at_cad_roots else CURES[self.kind]
        article = "a" if self.kind == SHARP_CORNER else "the"
        return (
            f"the stress at {article} {self.kind} is singular: it grows without limit as the mesh is "
            f"refined. {rests} the stress at a set distance of {distance}.{near}{flatters} {cure}."
        )


def region_peaks(peak: Convergence) -> dict[Region, tuple[float, float]]:
    """Each region's peak and its error. One that cannot hold the wheel's peak is not refined, so its bar is wide."""
    mesh, stress, samples = peak.state.mesh, peak.stress, peak.samples
    peaks = {}
    for region in map(Region, np.unique(mesh.face_regions).tolist()):
        if (inside := samples.on(region)).any():
            own = peak.stress_on(region)
            error = peak.step.stress_error if inside[stress.governing] else peak.error_of(own)
            peaks[region] = own.peak, error * own.peak
    return peaks


def singular_stresses(peak: Convergence) -> tuple[SingularStress, ...]:
    samples, found = peak.samples, []
    for kind in dict.fromkeys(zone.kind for zone in samples.singularities):
        zones = [number for number, zone in enumerate(samples.singularities) if zone.kind == kind]
        on_border = np.flatnonzero(np.isin(samples.borders, zones))
        if not len(on_border):
            continue
        highest = int(on_border[peak.stress.values[on_border].argmax()])
        distances = tuple(sorted({samples.singularities[zone].distance for zone in zones}))
        governs = any(one.values[on_border].max() > AS_HIGH * one.peak for one in (peak.stress, peak.utilisation))
        stress = float(peak.stress.values[highest])
        at_roots = kind == SHARP_CORNER and _at_cad_roots(samples, on_border)
        found.append(SingularStress(kind, distances, stress, samples.place(highest), governs, at_roots))
    return tuple(found)


def _at_cad_roots(samples: SamplePoints, on_border: Integers) -> bool:
    mesh = samples.mesh
    solid = mesh.wheel.findings and mesh.wheel.solid()
    on_blades = np.isin(samples.outer[on_border], mesh.faces[mesh.face_regions == Region.BLADE])
    return solid is not None and solid.fillets is None and bool(on_blades.any())
