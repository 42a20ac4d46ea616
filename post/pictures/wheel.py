"""Pictures of a whole wheel with their own heading and colour bar, as PNG. They need no display and no OpenGL."""

from collections.abc import Sequence

from ...core.arrays import Floats
from ...core.threads import in_parallel
from ...core.wording import capitalised
from ...geometry.solid_mesh import SolidMesh
from ...mechanics.fields import SCALAR_MAPS, VON_MISES, WheelFields
from .cutting import front_view
from .plate import Plate
from .scales import extreme_words, field_scale, shown_values
from .scene import camera_on, render
from .skin import wheel_skin
from .style import colour_scale
from .views import CLOSE_UP_SIZE, VIEW_SIZE, WheelView, hot_spot_views, outside_views


def both_sides_picture(fields: WheelFields, name: str = VON_MISES) -> bytes:
    """Of a key of `SCALAR_MAPS`, on the undeformed wheel."""
    subtitle = f"{fields.title}; {extreme_words(name, fields)}"
    return _plate(outside_views(fields.mesh), fields, name, SCALAR_MAPS[name].label, subtitle).png()


def hot_spot_picture(fields: WheelFields) -> bytes:
    overview, close_up = views = hot_spot_views(fields.mesh, fields.peak_point)
    plate = _plate(views, fields, VON_MISES, f"{SCALAR_MAPS[VON_MISES].label}: the hot spot", fields.title)
    zoom = close_up.camera.pixels_per_metre / overview.camera.pixels_per_metre
    spot, middle = (view.pixel(fields.peak_point) for view in views)
    plate.frame(0, spot, (CLOSE_UP_SIZE[0] / zoom, CLOSE_UP_SIZE[1] / zoom))
    plate.marker(0, spot, 7)
    plate.frame(1, middle, CLOSE_UP_SIZE)
    plate.marker(1, middle, 16, capitalised(extreme_words(VON_MISES, fields)))
    return plate.png()


def _plate(views: Sequence[WheelView], fields: WheelFields, name: str, title: str, subtitle: str) -> Plate:
    scale, values = field_scale(name, [fields]), shown_values(name, fields)
    plate = Plate(in_parallel(lambda view: view.painted(values, scale), views), title, subtitle)
    plate.colour_bar(scale, scale.misses(values))
    for number, view in enumerate(views):
        plate.caption(number, view.description)
    return plate


def scalar_picture(
    mesh: SolidMesh,
    values: Floats,
    label: str,
    *,
    displacement: Floats | None = None,
    limits: tuple[float, float] | None = None,
    title: str = "",
) -> bytes:
    """Any nodal scalar on the whole wheel, moved by `displacement` (m, already magnified).

    `values` is (nodes,), or (sectors, nodes) if the sectors differ, as in a mode shape. Likewise `displacement` is
    (nodes, 3) or (sectors, nodes, 3), each sector's in its own turned axes.
    """
    skin = wheel_skin(mesh, values, displacement)
    scale = colour_scale(*(limits or (skin.values.min(), skin.values.max())))
    view = render(skin, camera_on(skin.points, front_view(mesh), VIEW_SIZE), scale)
    plate = Plate([view], title or label, label if title else "")
    plate.colour_bar(scale, scale.misses(skin.values))
    return plate.png()
