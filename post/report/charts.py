"""One look for every chart."""

import io
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Okabe and Ito's colours, which colour-blind readers can tell apart.
BLUE, RED, GREEN, ORANGE, PURPLE, SKY, GREY = (
    "#0072b2",
    "#d55e00",
    "#009e73",
    "#e69f00",
    "#cc79a7",
    "#56b4e9",
    "#666666",
)
COLOURS = (BLUE, RED, GREEN, ORANGE, PURPLE, SKY, GREY, "#000000")


def new_chart(x_label: str = "", y_label: str = "", size: tuple[float, float] = (8, 4)) -> tuple["Figure", "Axes"]:
    """A figure with one pair of axes; `size` is in inches, and (5, 3.6) suits a half-width chart."""
    figure, (axes,) = new_charts(1, 1, size)
    axes.set(xlabel=x_label, ylabel=y_label)
    return figure, axes


def new_charts(rows: int, columns: int, size: tuple[float, float]) -> tuple["Figure", list["Axes"]]:
    # No pyplot: it keeps global state and may look for a display.
    from matplotlib.figure import Figure

    figure = Figure(figsize=size, layout="constrained")
    panels = list(figure.subplots(rows, columns, squeeze=False).flat)
    for axes in panels:
        axes.set_prop_cycle(color=COLOURS)
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(color="#e4e7eb")
        axes.set_axisbelow(True)
    return figure, panels


def figure_bytes(figure: "Figure", kind: str = "svg", **options: Any) -> bytes:
    _keep_text_literal(figure)
    content = io.BytesIO()
    figure.savefig(content, format=kind, **options)
    return content.getvalue()


def _keep_text_literal(figure: "Figure") -> None:
    """Dollar signs in a user's name or currency must not start a formula; only the axes' own powers of ten may."""
    from matplotlib.text import Text

    for axes in figure.axes:
        axes.get_xticklabels()
        axes.get_yticklabels()
    for text in figure.findobj(Text):
        if "$" in text.get_text() and not text.get_text().startswith("$\\mathdefault"):
            text.set_parse_math(False)
