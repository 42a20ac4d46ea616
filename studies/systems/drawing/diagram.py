"""A block diagram, from left to right. Inner blocks are drawn open while the sheet has room."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from matplotlib.patches import Rectangle

from ....post.report.blocks import Block, Chart, Text
from ....post.report.charts import BLUE
from ....reliability.systems.model import Model
from ..records import Answer
from ..wording import chance, clipped, rule
from .network import draw_network
from .sheet import BOX_HEIGHT, BOX_WIDTH, INK, Sheet, draw_sheets

MAX_WIDTH, MAX_HEIGHT = 9.0, 5.5
MAX_MEMBERS = 12
_WIRE, _GAP, _HEADING = 0.12, 0.1, 0.2
_IN_A_ROW = 7
_CAPACITY_ROOM = 1.2
_KEY = (
    "Each box gives its reliability. Blue: a block that is drawn open further down. "
    "Yellow: one part that several blocks share. Red outline: the weakest link."
)


@dataclass(frozen=True)
class _Piece:
    """A closed box, or an open block with its members. The wire runs through its middle."""

    name: str
    width: float = BOX_WIDTH
    height: float = BOX_HEIGHT
    members: tuple["_Piece", ...] = ()
    in_series: bool = False


def draw_blocks(answer: Answer, starts: Sequence[str] = ()) -> list[Block]:
    figures = {row.name: chance(row.reliability) for row in (*answer.parts, *answer.blocks)}
    sheets = draw_sheets(answer, starts or [answer.top], figures, partial(_draw_sheet, figures))
    return sheets if starts else [Text(_KEY), *sheets]


def _draw_sheet(figures: dict[str, str], sheet: Sheet, name: str) -> Chart:
    group = sheet.model.groups.get(name)
    caption = ", ".join(
        filter(None, [name, group and rule(group), f"reliability {figures[name]}" if name in figures else None])
    )
    if group and group.kind == "network":
        return Chart(draw_network(sheet, group), caption)
    piece = _opened_to_fit(sheet.model, name)
    if piece.in_series and piece.width > MAX_WIDTH:
        return Chart(sheet.finish(*_draw_in_rows(sheet, piece.members)), caption)
    sheet.line((0, 0), (_WIRE, 0))
    sheet.line((_WIRE + piece.width, 0), (2 * _WIRE + piece.width, 0))
    _draw(sheet, piece, _WIRE, 0.0, framed=False)
    return Chart(sheet.finish(piece.width + 2 * _WIRE, -piece.height / 2, piece.height / 2), caption)


def _opened_to_fit(model: Model, name: str) -> _Piece:
    opened = {name}
    piece = _measure(model, name, opened)
    for inner in [inner for inner in model.under(name)[1:60] if inner in model.groups]:
        if model.groups[inner].kind != "network":
            trial = _measure(model, name, opened | {inner})
            if trial.width <= MAX_WIDTH and trial.height <= max(MAX_HEIGHT, piece.height) and trial != piece:
                opened, piece = opened | {inner}, trial
    return piece


def _measure(model: Model, name: str, opened: set[str]) -> _Piece:
    if name not in opened or name not in model.groups:
        return _Piece(name)
    group = model.groups[name]
    most = MAX_MEMBERS * (3 if group.kind == "series" else 1)
    members = [_measure(model, member, opened) for member in group.members[:most]]
    if len(group.members) > most:
        members[-1] = _Piece(f"and {len(group.members) - most + 1} more")
    widths, heights = [member.width for member in members], [member.height for member in members]
    if group.kind == "series":
        size = sum(widths) + _WIRE * (len(members) + 1), max(heights) + 2 * _HEADING
    else:
        size = (
            max(*widths, 1.3) + (_CAPACITY_ROOM if group.capacities else 4 * _WIRE),
            sum(heights) + _GAP * (len(members) - 1) + 2 * _HEADING,
        )
    return _Piece(name, *size, tuple(members), group.kind == "series")


def _draw(sheet: Sheet, piece: _Piece, left: float, y: float, framed: bool = True) -> None:
    if not piece.members:
        sheet.box(left + piece.width / 2, y, piece.name)
        sheet.further.append(piece.name)
        return
    group, top = sheet.model.groups[piece.name], y - piece.height / 2
    asks = [] if group.kind in ("series", "parallel") else [rule(group).partition(",")[0]]
    heading = ": ".join([piece.name, *asks] if framed else asks)
    letters = int(piece.width * 16)
    sheet.note(
        left + 0.04, top + _HEADING / 2, heading if len(heading) <= letters else f"…{heading[-letters:]}", "left", BLUE
    )
    if framed:
        sheet.axes.add_patch(
            Rectangle((left, top), piece.width, piece.height - 0.1, color=BLUE, alpha=0.07, linewidth=0)
        )
    (_draw_series if piece.in_series else _draw_side_by_side)(sheet, piece, left, y)


def _draw_series(sheet: Sheet, piece: _Piece, left: float, y: float) -> None:
    for member in piece.members:
        sheet.line((left, y), (left + _WIRE, y))
        _draw(sheet, member, left + _WIRE, y)
        left += _WIRE + member.width
    sheet.line((left, y), (left + _WIRE, y))


def _draw_side_by_side(sheet: Sheet, piece: _Piece, left: float, y: float) -> None:
    group, right, top = sheet.model.groups[piece.name], left + piece.width, y - piece.height / 2 + _HEADING
    sheet.line((left, y), (left + _WIRE, y))
    sheet.line((right - _WIRE, y), (right, y))
    for number, member in enumerate(piece.members):
        row, start = top + member.height / 2, left + (piece.width - member.width) / 2
        sheet.line((left + _WIRE, y), (left + _WIRE, row))
        sheet.line((right - _WIRE, y), (right - _WIRE, row), (start + member.width, row))
        if group.kind == "standby" and number >= group.need:
            # An open switch.
            sheet.axes.plot([left + _WIRE, left + _WIRE + 0.14], [row, row - 0.1], color=INK, linewidth=0.9)
            sheet.line((min(left + _WIRE + 0.16, start), row), (start, row))
        else:
            sheet.line((left + _WIRE, row), (start, row))
        _draw(sheet, member, start, row)
        if group.capacities and member.name in group.members:
            sheet.note(right - _WIRE - 0.03, row - 0.09, clipped(group.capacities[number], 10), "right", BLUE)
        top += member.height + _GAP


def _draw_in_rows(sheet: Sheet, members: Sequence[_Piece]) -> tuple[float, float, float]:
    """A long series winds down the sheet. Returns its width, top and bottom."""
    pitch, y = BOX_HEIGHT + 0.3, 0.0
    width = _IN_A_ROW * (BOX_WIDTH + _WIRE) + _WIRE
    for first in range(0, len(members), _IN_A_ROW):
        y = pitch * first / _IN_A_ROW
        if first:
            sheet.line((width, y - pitch), (width, y - pitch / 2), (0, y - pitch / 2), (0, y))
        _draw_series(sheet, _Piece("", members=tuple(members[first : first + _IN_A_ROW])), 0.0, y)
    return width, -BOX_HEIGHT / 2, y + BOX_HEIGHT / 2
