"""Everything that follows from a solved wheel without another solve."""

import math

from ...inputs.unit_names import RPM
from ...materials.material import part_materials
from ..loading.state import WheelState
from .assumptions import service_assumptions
from .blade_angles import blade_angle_changes
from .burst import FIRST_FAILURE, assess_burst
from .case import Service
from .contact import assess_fit, fit_limits, fit_warnings
from .plies import assess_plies
from .records import Burst, Margin, Peak, ServiceRecord, ShrinkFit, SpeedLimit
from .speeds import SpeedRange


def assess_service(state: WheelState, service: Service, peak: Peak) -> ServiceRecord:
    """`peak` gives the governing value of a nodal field on the state's mesh."""
    speeds, fit = SpeedRange(state, peak), assess_fit(state, service)
    margins, burst = speeds.margins(service), assess_burst(state, service, speeds)
    allowed, limit = _allowed_speed(speeds.speed_at(service.required_safety_factor), fit)
    plies, roots = assess_plies(state, peak)
    impeller = state.model.impeller
    turns = blade_angle_changes(state.mesh, impeller, state.displacement) if impeller else None
    warnings = _margin_warnings(margins, burst) + (fit_warnings(state, fit) if fit else [])
    return ServiceRecord(
        margins=margins,
        required_safety_factor=service.required_safety_factor,
        allowed_speed_rpm=allowed,
        allowed_speed_limit=limit,
        burst=burst,
        load_shares=speeds.load_shares(),
        fit=fit,
        plies=plies,
        across_plies_at_roots=roots,
        inlet_blade_angle_change_deg=math.degrees(turns[0]) if turns else None,
        outlet_blade_angle_change_deg=math.degrees(turns[1]) if turns else None,
        is_too_hot=_is_too_hot(state),
        warnings=tuple(warnings),
        assumptions=service_assumptions(state),
    )


def _allowed_speed(by_strength: float | None, fit: ShrinkFit | None) -> tuple[float | None, SpeedLimit]:
    """In rpm, with what sets it."""
    limits: list[tuple[float | None, SpeedLimit]] = [(by_strength and by_strength / RPM, "strength")]
    limits += fit_limits(fit)
    return min(limits, key=lambda limit: math.inf if limit[0] is None else limit[0])


def _is_too_hot(state: WheelState) -> bool:
    hottest = max(state.model.load.temperatures or (0.0,))
    return any(hottest > (part.temperature_limit or math.inf) for part in part_materials(state.material))


def _margin_warnings(margins: tuple[Margin, ...], burst: Burst) -> list[str]:
    """Only of what the safety factor at the rated speed does not show by itself."""
    rated, *faster = margins
    if (rated.safety_factor or math.inf) < 1:
        return []
    short = next((margin for margin in faster if (margin.safety_factor or math.inf) < 1), None)
    warnings = []
    if short:
        warnings.append(
            f"At {short.speed_rpm:.0f} rpm ({short.name}) the safety factor is {short.safety_factor:.3g}, below 1."
        )
    if burst.basis != FIRST_FAILURE and burst.speed_rpm is not None and burst.speed_rpm < faster[-1].speed_rpm:
        warnings.append(f"The burst speed, {burst.speed_rpm:.0f} rpm, is below that of the overspeed test.")
    return warnings
