"""The report's maps of the wheel: its variants and materials side by side."""

from collections.abc import Sequence

from ...mechanics.fields import DISPLACEMENT, SAFETY_FACTOR, VON_MISES, WheelFields
from ...post.pictures.galleries import MAX_PANELS, Galleries
from ...post.report.blocks import Block, Chapter, Gallery, Text
from .rows import StressRow

Solved = tuple[StressRow, WheelFields]


def weakest_first(solved: Sequence[Solved]) -> list[Solved]:
    return sorted(solved, key=lambda pair: pair[1].extreme(SAFETY_FACTOR).value)


def hot_spot(galleries: Galleries, solved: Sequence[Solved]) -> Gallery:
    """Of the row with the least safety factor."""
    row, fields = weakest_first(solved)[0]
    which = "The hot spot" + " of the case with the least safety factor" * (len(solved) > 1)
    return galleries.cut_open(VON_MISES, [fields], f"{which}: {row.peak_place}.")


def map_chapters(galleries: Galleries, solved: Sequence[Solved], with_free_bore: Sequence[Solved]) -> list[Chapter]:
    """Of more rows than a page can take, the weakest are drawn."""
    everything = [*solved, *with_free_bore]
    chosen = [fields for _, fields in weakest_first(everything)[:MAX_PANELS]]
    shown = [fields for _, fields in everything if fields in chosen]
    strengths = " or ".join(dict.fromkeys(row.strength_name for row, own in everything if own in chosen))
    caption = f"Strength over stress at the rated speed, taken against {strengths}. The ring marks the least."
    safety: list[Block] = [galleries.cut_open(SAFETY_FACTOR, shown, caption)]
    if len(everything) > MAX_PANELS:
        safety.append(Text(f"The {MAX_PANELS} weakest of the {len(everything)} cases are drawn."))
    stress: list[Block] = [galleries.outside(VON_MISES, shown, "The wheel from outside.")]
    # In each variant's weakest material, since the others' hot spots look the same.
    spots = {(own.mesh, own.peak_point): own for own in reversed(chosen)}.values()
    if len(spots) > 1:
        stress.append(galleries.close_ups(VON_MISES, [own for own in shown if own in spots], "The hot spots."))
    moved = galleries.outside(DISPLACEMENT, shown, "Drawn on the undeformed wheel.")
    return [Chapter("Safety factor", safety), Chapter("Stress", stress), Chapter("Displacement", [moved])]
