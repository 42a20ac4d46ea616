"""Whether one variant holds in one material. Only a wheel with nothing against it is called good."""

import math

from ...core.wording import uncapitalised
from ...mechanics.solvers import MAX_DIFFERENCE
from ...post.report.blocks import Tone
from ..impeller.unbalance import unbalance_doubt
from ..service.contact import fit_limits
from .rows import StressRow
from .yielding import GIVES_WAY
from .yielding_report import EXTENTS

WORST_FIRST: tuple[Tone, ...] = ("bad", "caution", "good", "plain")


def judge(row: StressRow) -> tuple[Tone, str]:
    tone, words = _on_its_numbers(row)
    if doubtful := with_doubt(row, tone, words):
        return doubtful
    if tone == "good" and (row.material_cautions or (row.free_bore and _on_its_numbers(row.free_bore)[0] != "good")):
        tone = "caution"
    return tone, f"With the bore fixed: {uncapitalised(words)}" if row.free_bore else words


def judge_either_support(row: StressRow) -> tuple[Tone, str]:
    """The worse of the row's own verdict and its free bore's."""
    own, (tone, words) = judge(row), judge(row.free_bore or row)
    is_worse = WORST_FIRST.index(tone) < WORST_FIRST.index(own[0])
    return (tone, f"With a free bore: {uncapitalised(words)}") if is_worse else own


def holds(row: StressRow) -> bool | None:
    """On either support, up to the maximum continuous speed. None if the error bar or a doubt leaves it open."""
    if judge_either_support(row)[0] == "bad":
        return False
    for own in filter(None, (row, row.free_bore)):
        at_worst = (
            own.safety_factor_range[0] / own.safety_factor if own.safety_factor_range and own.safety_factor else 1
        )
        rated, continuous, _ = ((margin.safety_factor or math.inf) * at_worst for margin in own.service.margins)
        if _doubt(own) or rated < own.service.required_safety_factor or continuous < 1:
            return None
    return True


def with_doubt(row: StressRow, tone: Tone, words: str) -> tuple[Tone, str] | None:
    """A judgement that rests on this row, led by the reason not to trust it; None if there is none."""
    if (doubt := _doubt(row)) is None:
        return None
    return "bad" if tone == "bad" else "caution", f"Not to be trusted, since {doubt}. {words}"


def _doubt(row: StressRow) -> str | None:
    if row.unbalance_mm:
        return unbalance_doubt(row.unbalance_mm)
    disagree = row.solver_check and (row.solver_check.difference_percent or 0) > 100 * MAX_DIFFERENCE
    return "the two solvers disagree" if disagree else None


def _on_its_numbers(row: StressRow) -> tuple[Tone, str]:
    if row.safety_factor is None:
        return "caution", "Nothing loads the wheel"
    low, high = row.safety_factor_range or (row.safety_factor, row.safety_factor)
    required = row.service.required_safety_factor
    if failure := _failure(row, high / row.safety_factor):
        return "bad", failure
    if low < required:
        return "caution", f"Too close to call: the error bar spans a safety factor of {required:g}"
    reservation = _reservation(row, low / row.safety_factor)
    if row.peak_status == "converged" and not reservation:
        return "good", "Holds at the rated speed and in the overspeed test"
    if row.peak_status == "converged":
        return "caution", f"Holds at the rated speed, but {reservation}"
    holds = (
        "Holds away from its singular edges, on which the stress is unknown"
        if row.peak_status == "singular"
        else "Holds on this mesh, but the peak is not converged"
    )
    return "caution", f"{holds}; and {reservation}" if reservation else holds


def _failure(row: StressRow, at_best: float) -> str | None:
    """What fails at a speed of service. `at_best` takes a safety factor to the top of its error bar."""
    service = row.service
    rated, continuous, _ = ((margin.safety_factor or math.inf) * at_best for margin in service.margins)
    required = service.required_safety_factor
    short = f"Short of the required safety factor of {required:g}"
    extents = [one.extent for one in row.yielding] or ["none"] * len(service.margins)
    if rated < 1 or extents[0] in GIVES_WAY:
        return "Overstressed" + _how(extents[0])
    if rated < required:
        return short
    speed, limit = min(fit_limits(service.fit), default=(math.inf, ""))
    if speed < row.speed_rpm:
        return f"The fit does not hold ({limit})"
    if service.allowed_speed_limit == "strength" and service.allowed_speed_rpm == 0 < row.speed_rpm:
        return "Overstressed at rest" if required == 1 else f"{short} at rest"
    if continuous < 1 or extents[1] in GIVES_WAY:
        return "Overstressed at the maximum continuous speed" + _how(extents[1])
    if speed < service.margins[1].speed_rpm:
        return f"The fit does not hold at the maximum continuous speed ({limit})"
    return f"Holds at the rated speed, but {EXTENTS[extents[2]]} at overspeed" if extents[2] in GIVES_WAY else None


def _how(extent: str) -> str:
    return "" if extent == "none" else f" (it {EXTENTS[extent]})"


def _reservation(row: StressRow, at_worst: float) -> str | None:
    """`at_worst` takes a safety factor to the bottom of its error bar."""
    overspeed = row.service.margins[-1].safety_factor or math.inf
    if row.yielding and row.yielding[-1].extent != "none":
        return f"it {EXTENTS[row.yielding[-1].extent]} at overspeed"
    if overspeed < 1:
        return "it fails the overspeed test"
    if row.service.is_too_hot:
        return "it is past its material's temperature limit"
    if overspeed * at_worst < 1:
        return "it may just yield at overspeed" if row.yielding else "the overspeed test is too close to call"
    return "see the warnings on its fit or burst speed" if row.service.warnings else None
