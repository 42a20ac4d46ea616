"""Several wheels side by side in a report, on one colour scale."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from io import BytesIO

import numpy as np

from ...core.threads import in_parallel
from ...core.wording import capitalised
from ...geometry.solid import Point
from ...mechanics.fields import SCALAR_MAPS, WheelFields
from ..report.blocks import Gallery, Legend, Panel
from .scales import extreme_words, field_scale, shown_values
from .style import OFF_SCALE, ColourScale
from .views import WheelView, hot_spot_views, outside_views

MAX_PANELS = 8
SINGULAR = " Values off the scale lie on singular edges, which the results leave out."


@dataclass(frozen=True, eq=False)
class Subject:
    fields: WheelFields
    view: WheelView
    title: str
    note: str = ""
    ring: Point | None = None


class Galleries:
    """Materials share their variant's mesh and usually its hot spot, so each view is drawn once for all of them."""

    def __init__(self) -> None:
        self._outside, self._hot_spot = cache(outside_views), cache(hot_spot_views)

    def outside(self, name: str, shown: Sequence[WheelFields], caption: str) -> Gallery:
        """From the inlet's side; of one or two, from the back as well."""
        subjects = [
            Subject(fields, view, fields.title, f"{extreme_words(name, fields)}; {view.description.lower()}")
            for side in ((0, 1) if len(shown) <= 2 else (0,))
            for fields in shown
            for view in [self._outside(fields.mesh)[side]]
        ]
        return gallery(name, subjects, caption)

    def cut_open(self, name: str, shown: Sequence[WheelFields], caption: str) -> Gallery:
        """Each at its worst place; one alone gets a close-up too."""
        if len(shown) == 1:
            (fields,), point = shown, shown[0].extreme(name).point
            overview, close_up = self._hot_spot(fields.mesh, point)
            whole = Subject(fields, overview, fields.title, overview.description.lower(), point)
            near = Subject(fields, close_up, capitalised(extreme_words(name, fields)), close_up.description, point)
            return gallery(name, [whole, near], caption)
        return gallery(name, [self._at_extreme(name, fields, 0) for fields in shown], caption)

    def close_ups(self, name: str, shown: Sequence[WheelFields], caption: str) -> Gallery:
        return gallery(name, [self._at_extreme(name, fields, 1) for fields in shown], caption)

    def _at_extreme(self, name: str, fields: WheelFields, view: int) -> Subject:
        point = fields.extreme(name).point
        return Subject(
            fields, self._hot_spot(fields.mesh, point)[view], fields.title, extreme_words(name, fields), point
        )


def gallery(name: str, subjects: Sequence[Subject], caption: str, scale: ColourScale | None = None) -> Gallery:
    """Of a key of `SCALAR_MAPS`. With a `scale` of its own, the caption must say what lies off it."""
    values = {one.fields: shown_values(name, one.fields) for one in subjects}
    shared = scale or field_scale(name, list(values))
    in_parallel(WheelView.drawn, list({one.view for one in subjects}))
    panels = in_parallel(lambda one: _panel(one, values[one.fields], shared), subjects)
    is_missed = any(map(shared.misses, values.values()))
    note = SINGULAR if is_missed and scale is None else ""
    return Gallery(panels, legend(SCALAR_MAPS[name].label, shared, is_missed), caption + note)


def legend(title: str, scale: ColourScale, is_missed: bool) -> Legend:
    return Legend(title, list(map(_css, scale.colours)), scale.labels(), _css(OFF_SCALE) if is_missed else None)


def _panel(subject: Subject, values: np.ndarray, scale: ColourScale) -> Panel:
    image, stream = subject.view.painted(values, scale), BytesIO()
    image.save(stream, "PNG", compress_level=4)
    x, y = subject.view.pixel(subject.ring) if subject.ring else (0, 0)
    ring = (x / image.width, y / image.height) if subject.ring else None
    return Panel(stream.getvalue(), image.size, subject.title, subject.note, ring)


def _css(colour: Sequence[float]) -> str:
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in colour)
