"""A picture of a solution, for users' scripts."""

from io import BytesIO
from typing import Literal

from PIL import Image

from ...inputs.arguments import choice, instance, public_step
from ...mechanics.solution import Solution
from .wheel import displacement_picture, hot_spot_picture, stress_picture

PICTURES = {"hot spot": hot_spot_picture, "stress": stress_picture, "displacement": displacement_picture}


@public_step
def plot(solution: Solution, kind: Literal["hot spot", "stress", "displacement"] = "hot spot") -> Image.Image:
    """One of the report's pictures of the whole wheel, in MPa and mm. It needs no display.

    Parameters
    ----------
    solution : Solution
        From `solve` or `solve_adaptive`.
    kind : {"hot spot", "stress", "displacement"}
        The wheel cut open at its peak, with a close-up; or von Mises stress or displacement on both sides.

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
    return Image.open(BytesIO(PICTURES[choice("kind", kind, PICTURES)](solution.fields())))
