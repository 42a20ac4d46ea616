"""The cut as the shop sees it: from the inlet, in millimetres, and measured from a blade's trailing edge."""

from dataclasses import dataclass, replace
from math import degrees, pi, tau

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import rotate, wrapped
from ...geometry.daisy.damage import panel_of
from ...geometry.daisy.options import DISC_WORDS
from ...geometry.daisy.scallop import DaisyCut
from ...geometry.daisy.strip import Strip
from ...inputs.unit_names import MILLIMETRE
from .layout import Layout

SAME_ANGLE = np.radians(0.05)


@dataclass(frozen=True)
class Scallop:
    cut: DaisyCut
    datum: float  # the polar angle of the trailing edge that lies clockwise of it
    behind_splitter: bool  # whether that edge is a splitter's

    @property
    def offset(self) -> float:
        """From that edge, anticlockwise to the root's centre."""
        return float(wrapped(self.cut.centre_angle - self.datum))

    @property
    def has_flanks(self) -> bool:
        start, first, last, end = self.cut.breaks(self.cut.outer_radius)
        return bool(first > start or end > last)


@dataclass(frozen=True, eq=False)
class ShopView:
    """All lengths are in millimetres. The first scallop's root is at the top."""

    radius: float
    bore_radius: float | None
    scallops: tuple[Scallop, ...]  # anticlockwise
    blades: tuple[Strip, ...]
    footprints: tuple[Strip, ...]
    damage: tuple[Floats, ...]  # outlines, in the first scallop's panel
    damage_depth: float
    rotation: int
    discs: str
    margin: float

    @property
    def blade_end(self) -> float:
        return min(self.radius, self.blades[0].end)

    @property
    def kinds(self) -> list[Scallop]:
        """One of each that lies otherwise in its panel."""
        kinds: list[Scallop] = []
        for one in self.scallops:
            if not any(_is_alike(own, one) for own in kinds):
                kinds.append(one)
        return kinds

    def outline(self) -> list[tuple[float, float, float]]:
        """The rim all round, as corners (x, y, turn): `turn` is the angle of the arc to the next, 0 for a line."""
        corners = []
        for one, following in zip(self.scallops, [*self.scallops[1:], self.scallops[0]], strict=True):
            start, first, last, end = lengths = one.cut.breaks(self.radius)
            places, ahead = one.cut.at(lengths), following.cut.edge(self.radius, 2)[0]
            land = float(np.angle(complex(*ahead) / complex(*places[3]))) % tau
            turns = (0.0, (first - last) / one.cut.root_radius, 0.0, land)
            is_kept = (first > start, True, end > last, True)
            corners += [
                (x, y, turn) for (x, y), turn, kept in zip(places.tolist(), turns, is_kept, strict=True) if kept
            ]
        return corners

    def notes(self) -> list[str]:
        first, kinds = self.scallops[0].cut, self.kinds
        datum = "the outer end" if self.blade_end < self.radius else "the middle of the trailing edge"
        if len(kinds) == len({one.behind_splitter for one in kinds}):
            positions = [_position(one, len(kinds) > 1) for one in kinds]
        else:
            positions = [f"In the panel shown: {_position(kinds[0], False)} The others differ; the DXF file has each."]
        margin = f" by {self.margin:.3g}" if self.margin else ""
        notes = [
            "Seen from the inlet. Lengths are in mm. Blades are blue, and the toes of their fillets are dashed.",
            f"Mill {len(self.scallops)} scallops along the axis, through {self.discs}: one in every panel.",
            f"Depth {first.depth:.4g}, root R{first.root_radius:.4g}, its centre at R{first.centre_radius:.1f}.",
            f"The datum of each is {datum} of the blade on its clockwise side.",
            *positions,
            "Do not touch the blades or their fillets. If they lean over the cut, mill from outside the disc.",
            f"The cut must clear the damage{margin}. Test the cut edges for cracks.",
            "Round and polish the edges, and balance the wheel.",
        ]
        return [f"{number}. {note}" for number, note in enumerate(notes, start=1)]


def shop_view(layout: Layout) -> ShopView:
    plan, side = layout.plan, layout.plan.inlet_side
    turn = pi / 2 - side * layout.cuts[0].centre_angle if layout.cuts else 0.0

    def seen(strip: Strip) -> Strip:
        low, high = np.sort(turn + side * np.array([strip.low, strip.high]), axis=0)
        return Strip(strip.radii / MILLIMETRE, low, high, strip.end / MILLIMETRE)

    edges, scallops = turn + side * plan.trailing_edges, []
    for cut in layout.cuts:
        lengths = {key: getattr(cut, key) / MILLIMETRE for key in ("depth", "root_radius", "centre_radius")}
        own = replace(cut, centre_angle=turn + side * cut.centre_angle, lean=side * cut.lean, **lengths)
        datum = panel_of(own, edges.tolist())[0]
        scallops.append(Scallop(own, datum, plan.is_splitter[int(np.cos(edges - datum).argmax())]))
    outlines = layout.damage.outlines(layout.cuts[0]) if layout.cuts else []
    return ShopView(
        radius=plan.diameter / 2 / MILLIMETRE,
        bore_radius=layout.bore_diameter / 2 / MILLIMETRE if layout.bore_diameter else None,
        scallops=tuple(sorted(scallops, key=lambda one: (one.cut.centre_angle - pi / 2 + 1e-9) % tau)),
        blades=tuple(map(seen, plan.blades)),
        footprints=tuple(map(seen, layout.footprints)),
        damage=tuple(rotate(outline * (1, side), turn) / MILLIMETRE for outline in outlines),
        damage_depth=layout.damage.depth / MILLIMETRE,
        rotation=side * layout.damage.rotation,
        discs=DISC_WORDS[layout.discs],
        margin=layout.damage.margin / MILLIMETRE,
    )


def _is_alike(one: Scallop, other: Scallop) -> bool:
    return abs(one.offset - other.offset) < SAME_ANGLE and abs(one.cut.lean - other.cut.lean) < 10 * SAME_ANGLE


def _position(one: Scallop, is_one_of_several: bool) -> str:
    blade = "a splitter" if one.behind_splitter else "a full blade"
    opening = f"Where that is {blade}, the" if is_one_of_several else "The"
    lean = f"{abs(degrees(one.cut.lean)):.1f}° {'clockwise' if one.cut.lean > 0 else 'anticlockwise'}"
    flanks = f" Flanks are tangent, {lean} from the radius." * one.has_flanks
    return f"{opening} centre lies {degrees(one.offset):.2f}° anticlockwise from the datum.{flanks}"
