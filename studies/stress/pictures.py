"""The report's maps of the wheel. The variants of one material share their colour scales."""

from collections.abc import Callable, Sequence

from ...core.threads import in_parallel
from ...mechanics.fields import WheelFields
from ...post.pictures.wheel import displacement_picture, hot_spot_picture, stress_picture
from ...post.report.blocks import Chapter, Picture, Text
from .rows import StressRow

MAX_PICTURED = 8

Draw = Callable[[WheelFields, float], bytes]


def picture_chapters(rows: Sequence[StressRow], fields: Sequence[WheelFields]) -> list[Chapter]:
    shown = list(zip(rows, fields, strict=True))[:MAX_PICTURED]
    left_out = [Text(f"The first {MAX_PICTURED} are drawn; `romashka view` shows all.")] if rows[MAX_PICTURED:] else []

    def pictures(draw: Draw, top: Callable[[WheelFields], float], caption: Callable[[StressRow], str]) -> list[Picture]:
        def picture(pair: tuple[StressRow, WheelFields]) -> Picture:
            row, own = pair
            return Picture(
                draw(own, max(top(other) for _, other in shown if other.material == own.material)), caption(row)
            )

        return in_parallel(picture, shown)

    stress = pictures(stress_picture, _peak, lambda row: f"Von Mises stress: {row.label}")
    moved = pictures(
        displacement_picture, lambda own: own.largest_displacement, lambda row: f"Displacement: {row.label}"
    )
    spots = pictures(hot_spot_picture, _peak, lambda row: f"{row.label}: {row.peak_place}")
    return [Chapter("Stress", [*stress, *left_out]), Chapter("Displacement", moved), Chapter("The hot spot", spots)]


def _peak(fields: WheelFields) -> float:
    return fields.peak_value
