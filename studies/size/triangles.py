"""The inlet and outlet velocity triangles, to one scale."""

from typing import TYPE_CHECKING

import numpy as np

from ...post.pictures.drafting import Drawing
from ...post.report.charts import BLUE, GREEN, RED
from .records import VelocityTriangle

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def triangles_chart(inlet: VelocityTriangle, outlet: VelocityTriangle) -> "Figure":
    widths = [max(one.blade_speed_m_per_s, one.swirl_m_per_s) for one in (inlet, outlet)]
    gap = 0.14 * sum(widths)
    low = (-gap, -0.55 * gap)
    high = (sum(widths) + 1.5 * gap, max(inlet.meridional_m_per_s, outlet.meridional_m_per_s) + 0.5 * gap)
    drawing = Drawing((9.5, min(9.5 * (high[1] - low[1]) / (high[0] - low[0]), 6)))
    _triangle(drawing, inlet, 0, "₁", "Inlet", gap)
    _triangle(drawing, outlet, widths[0] + gap, "₂", "Outlet", gap)
    return drawing.finish(low, high)


def _triangle(drawing: Drawing, triangle: VelocityTriangle, left: float, index: str, title: str, gap: float) -> None:
    """C = U + W."""
    origin, tip = np.array([left, 0]), np.array([left + triangle.blade_speed_m_per_s, 0])
    apex = np.array([left + triangle.swirl_m_per_s, triangle.meridional_m_per_s])
    for name, start, end, colour, offset in (
        ("U", origin, tip, GREEN, (0, -5)),
        ("C", origin, apex, BLUE, (-5, 4)),
        ("W", tip, apex, RED, (5, 4)),
    ):
        drawing.arrow(start, end, colour=colour, width=1.6)
        drawing.text((start + end) / 2, f"{name}{index} {np.hypot(*end - start):.1f}", offset, colour)
    alpha, beta = triangle.absolute_angle_deg, triangle.relative_angle_deg
    radius = 0.16 * triangle.blade_speed_m_per_s
    drawing.angle(tip, (np.pi - np.radians(beta), np.pi), radius, f"β{index} {beta:.1f}°")
    if triangle.swirl_m_per_s:
        drawing.angle(origin, (0, np.radians(alpha)), radius, f"α{index} {alpha:.1f}°")
        drawing.line([apex, (apex[0], 0)], "--")
        components = f"Cu{index} {triangle.swirl_m_per_s:.1f}, Cr{index} {triangle.meridional_m_per_s:.1f}"
        drawing.text(apex, components, (0, 8))
    drawing.text(((origin + tip)[0] / 2, -0.4 * gap), title, (0, -1))
