"""The verdict and the report of an optimisation."""

import math
from collections.abc import Mapping

from ...inputs.units import split_quantity
from ...post.files.folder import Writer
from ...post.report.blocks import Block, Cell, Chapter, Chart, Report, Table, Text, show
from ...post.report.charts import BLUE, GREEN, GREY, RED, new_chart
from ...post.result import text_writer
from ..stress.verdict import STATUS_WORDS, with_error
from ..sweep.case_file import case_text
from ..sweep.span import number_in
from .records import Design
from .result import CASE_FILE, STEP_FILE, OptimiseResult
from .scoring import GOAL_WORDS

METHOD = (
    "Every design is refined to the case's mesh tolerance. Gaussian processes smooth the results, with the error bars "
    "as noise, and the next designs are those of the greatest expected gain. This finds a good wheel within the "
    "bounds; it does not prove that there is no better one.",
    "Only the stated limits are kept. Aerodynamics, manufacture and the rotor's dynamics are not assessed.",
)
STATUS_STYLES = {"within-limits": (BLUE, "within the limits"), "outside-limits": (GREY, "outside the limits")}


def summary(result: OptimiseResult) -> list[Block]:
    designs = {"As it stands": result.start}
    if result.candidate:
        designs["Best" if result.verdict == "improved" else "Best found, not taken"] = result.candidate
    elif result.verdict == "infeasible" and (nearest := _nearest(result)):
        designs["Nearest to the limits"] = nearest
    columns = [_figures(design) for design in designs.values()]
    labels = dict.fromkeys(label for column in columns for label in column)
    table = Table(["", *designs], [[label, *(column.get(label) for column in columns)] for label in labels])
    return [_verdict(result), *_remarks(result), table]


def report(result: OptimiseResult) -> Report:
    keys = list(result.start.values)
    listing = Table(
        ["Design", *keys, _goal_label(result), "Safety factor", "Status"],
        [
            [
                number,
                *(show(value) for value in design.values.values()),
                with_error(design.goal_value, design.goal_uncertainty) if design.goal_value else None,
                show(design.row.safety_factor, 3) if design.row else None,
                design.reason
                or ", ".join(f"breaks {one.key}" for one in design.limits if not one.holds)
                or "within the limits",
            ]
            for number, design in enumerate(result.designs, start=1)
        ],
    )
    charts = [_chart(result, None), *(_chart(result, key) for key in keys)]
    chapters = [Chapter("The search", charts), Chapter("Designs", [listing])]
    return Report(result.inputs.get("title", "The best impeller"), chapters, (*METHOD, *result.assumptions))


def _verdict(result: OptimiseResult) -> Text:
    (name, unit), start, best = GOAL_WORDS[result.goal], result.start, result.best
    if best is None or not best.goal_value:
        return Text(f"None of {len(result.designs)} designs was confirmed within the limits; widen the bounds.", "bad")
    if result.verdict == "no-gain":
        return Text(
            f"Keep the wheel as it stands: no design betters its {name} by more than the error bars.", "caution"
        )
    value = f"{with_error(best.goal_value, best.goal_uncertainty)} {unit}"
    if not start.goal_value:
        return Text(f"The best wheel's {name} is {value}. The wheel as it stands is no match: {start.reason}", "good")
    broken = ", ".join(check.key for check in start.limits if not check.holds)
    return Text(
        f"The {name} goes from {with_error(start.goal_value, start.goal_uncertainty)} to {value} "
        f"({100 * (best.goal_value / start.goal_value - 1):+.1f} %), both confirmed on new meshes."
        + (f" The wheel as it stands breaks the limit on {broken}." if broken else ""),
        "good",
    )


def _remarks(result: OptimiseResult) -> list[Text]:
    count, best = len(result.designs), result.best
    endings = {
        "settled": f"The search ended after {count} designs, as it expected no more gain beyond the error bar.",
        "budget": f"The search used all its {count} designs; a higher optimise.max_designs may gain more.",
    }
    remarks = [Text(endings[result.ending])]
    if best and best.row and (best.row.safety_factor or math.inf) < best.row.service.required_safety_factor:
        remarks.append(Text(f"Even this wheel has a safety factor of only {best.row.safety_factor:.3g}.", "bad"))
    if best and result.verdict == "improved":
        bounds = result.inputs["optimise"]["bounds"]
        held = [
            key for key, value in best.values.items() if any(_same(value, bounds[key][end]) for end in ("from", "to"))
        ]
        remarks += [Text(f"At a bound, so a wider one may gain more: {', '.join(held)}.")] if held else []
    return remarks


def _same(value: object, end: object) -> bool:
    number, unit = split_quantity(str(value))
    return math.isclose(number, number_in(end, unit), rel_tol=1e-9)


def _nearest(result: OptimiseResult) -> Design | None:
    def excess(design: Design) -> float:
        return sum(abs(check.value / check.limit - 1) for check in design.limits if not check.holds)

    return min((design for design in result.designs if design.row), key=excess, default=None)


def _figures(design: Design) -> dict[str, Cell]:
    figures: dict[str, Cell] = dict(design.values)
    if row := design.row:
        figures |= {
            "Peak von Mises, MPa": with_error(row.peak_von_mises_mpa, row.peak_uncertainty_mpa),
            "Peak is": STATUS_WORDS[row.peak_status],
            "Peak lies at": row.peak_place,
            "Safety factor": show(row.safety_factor, 3),
            "Allowed speed, rpm": row.allowed_speed_rpm,
            "Mass, kg": row.mass_kg,
            "Tip growth, mm": show(row.tip_growth_mm, 3),
        }
    for check in design.limits:
        label = f"Limit on {check.key}: {show(check.limit)} {check.unit}".strip()
        figures[label] = f"{'kept' if check.holds else 'broken'}: {show(check.value)}"
    return figures


def _goal_label(result: OptimiseResult) -> str:
    name, unit = GOAL_WORDS[result.goal]
    return f"{name.capitalize()}, {unit}"


def _chart(result: OptimiseResult, key: str | None) -> Chart:
    """The goal by one key, or by the design's number."""
    unit = split_quantity(str(result.inputs["optimise"]["bounds"][key]["from"]))[1] if key else ""
    x_label = f"{key} ({unit})" if unit else key or "Design"
    figure, axes = new_chart(x_label, _goal_label(result), (5, 3.6) if key else (8, 3.6))
    shown = [
        (number_in(design.values[key], unit) if key else number, design)
        for number, design in enumerate(result.designs, start=1)
        if design.row and (key is None or design.values[key] is not None)
    ]
    for status, (colour, label) in STATUS_STYLES.items():
        if own := [(x, one.goal_value, one.goal_uncertainty) for x, one in shown if one.status == status]:
            axes.errorbar(*zip(*own, strict=True), fmt="o", color=colour, markersize=4, linewidth=1, label=label)
    for design, colour, label in ((result.start, RED, "as it stands"), (result.best, GREEN, "best, confirmed")):
        if design and design.goal_value and (design is result.start or result.verdict == "improved"):
            axes.axhline(design.goal_value, color=colour, linestyle="--", linewidth=1, label=label)
    if key:
        return Chart(figure, f"The designs by {key}; the other keys differ too.", half_width=True)
    axes.xaxis.get_major_locator().set_params(integer=True)  # pyright: ignore[reportCallIssue]
    axes.legend(fontsize=8)
    return Chart(figure, "The designs in the order of the search, with their error bars.")


def files(result: OptimiseResult) -> Mapping[str, Writer]:
    if result.document is None:
        return {}
    step, text = result.step, case_text(result.document, "The best wheel of an optimisation, as it was confirmed.")
    return {CASE_FILE: text_writer(text)} | ({STEP_FILE: lambda path: path.write_bytes(step)} if step else {})
