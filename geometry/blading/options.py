"""The keys of [geometry.blading]."""

from ...inputs.case.section import Section
from ..imported.options import LengthUnit


class Blading(Section):
    """The gas path, from a design program's files. Paths are relative to the case file."""

    file: str | None = None
    """One file that holds the whole gas path: NUMECA's .geomTurbo, or the .inf file of a TurboGrid export."""
    row: int | str | None = None
    """Which row of a .geomTurbo file is the impeller, by its name or its number from 1. Found when left out."""
    hub: str | None = None
    """The hub's contour: a TurboGrid .curve file, or a plain table of z and r."""
    shroud: str | None = None
    """The shroud's or the casing's contour, in the same form."""
    main: str | None = None
    """The full blade's sections: one file, or a pattern such as "blade_*.txt" for one file a section."""
    splitter: str | None = None
    """The splitter's sections, in the same form."""
    unit: LengthUnit | None = None
    """The length unit of files that state none."""
    columns: tuple[str, ...] | None = None
    """What the columns of a plain table of sections hold, such as ["z", "r*theta", "r"] or ["x", "y", "z"]."""
