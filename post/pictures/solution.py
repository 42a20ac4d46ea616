"""A picture of a solution, for users' scripts."""

from io import BytesIO
from typing import Literal, get_args

from PIL import Image

from ...inputs.arguments import choice, instance, public_step
from ...mechanics.fields import DISPLACEMENT, SAFETY_FACTOR, VON_MISES
from ...mechanics.solution import Solution
from .wheel import both_sides_picture, hot_spot_picture

MAPS = {"stress": VON_MISES, "displacement": DISPLACEMENT, "safety factor": SAFETY_FACTOR}
Kind = Literal["hot spot", "stress", "displacement", "safety factor"]


@public_step
def plot(solution: Solution, kind: Kind = "hot spot") -> Image.Image:
    """A picture of the whole wheel, in MPa and mm. It needs no display.

    Parameters
    ----------
    solution : Solution
        From `solve` or `solve_adaptive`.
    kind : {"hot spot", "stress", "displacement", "safety factor"}
        The wheel cut open at its peak, with a close-up; or one of the three maps, on both sides.

    Returns
    -------
    PIL.Image.Image
        A notebook shows it; a script calls its `save` or `show`.

    Examples
    --------
    >>> import romashka
    >>> _ = romashka.examples("examples")
    >>> disc = romashka.Wheel.from_file("examples/data/disc.step")
    >>> load = romashka.Load(speed="14000 rpm")
    >>> solution = romashka.solve(disc.mesh(), "30ХН2МФА", load, romashka.Support.free())
    >>> romashka.plot(solution, "stress").save("stress.png")
    """
    instance("solution", solution, Solution, "give one result of solve or solve_adaptive")
    name, fields = MAPS.get(choice("kind", kind, get_args(Kind))), solution.fields()
    return Image.open(BytesIO(both_sides_picture(fields, name) if name else hot_spot_picture(fields)))
