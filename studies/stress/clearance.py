"""The movement of an open wheel's blade tips, as results.json holds it."""

from ...geometry.twisted.impeller import TwistedImpeller
from ...inputs.unit_names import MILLIMETRE
from ...mechanics.clearance import tip_movements
from ...mechanics.solution import Solution
from ...post.result import Record


class BladeTip(Record):
    """At even steps along one blade's tip. A negative movement opens the clearance."""

    blade: str
    along_contour_percent: tuple[float, ...]
    radius_mm: tuple[float, ...]
    towards_casing_mm: tuple[float, ...]


def blade_tips(solution: Solution) -> tuple[BladeTip, ...]:
    wheel = solution.mesh.wheel.impeller
    if not isinstance(wheel, TwistedImpeller) or wheel.is_closed:
        return ()
    return tuple(
        BladeTip(
            blade="splitter" if tip.is_splitter else "full blade",
            along_contour_percent=tuple((100 * tip.shares).tolist()),
            radius_mm=tuple((tip.radii / MILLIMETRE).tolist()),
            towards_casing_mm=tuple((tip.towards_casing / MILLIMETRE).tolist()),
        )
        for tip in tip_movements(solution.mesh, wheel, solution.state.displacement)
    )
