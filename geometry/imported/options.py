"""The keys of [geometry] that bring a wheel from a file."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, field_validator, model_validator

from ...core.errors import RomashkaError
from ...inputs.case.quantities import Length, Positive
from ...inputs.case.section import Section, folded
from ..daisy.options import Daisy
from ..solid import Point

MAX_SECTORS = 360
UNIT_SPELLINGS = {
    "mm": r"мм|millimet(er|re)s?",
    "cm": r"см|centimet(er|re)s?",
    "m": r"м|met(er|re)s?",
    "in": r'"|inch(es)?|дюйм(ы|ов)?',
    "ft": r"foot|feet|фут(ы|ов)?",
    "um": r"мкм|[µμ]m|microns?",
}


def _plain_unit(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    word = value.strip().lower()
    return next((unit for unit, others in UNIT_SPELLINGS.items() if re.fullmatch(others, word)), word)


LengthUnit = Annotated[Literal["mm", "cm", "m", "in", "ft", "um"], BeforeValidator(_plain_unit)]


class WheelFile(Section):
    """A wheel brought from a CAD file or a mesh."""

    file: str | None = None
    """STEP, IGES, BREP, or a mesh of solid elements; the path is relative to the case file."""
    sectors: Annotated[int, Field(ge=1, le=MAX_SECTORS)] | None = None
    """How many pitches make the wheel, if the file holds a sector. Found from the shape when left out."""
    unit: LengthUnit | None = None
    """The length unit of a file that states none, as BREP and most meshes do."""
    axis: Literal["x", "y", "z", "-x", "-y", "-z"] | tuple[float, float, float] | None = None
    """The direction of the axis, by name or as three numbers. Found from the shape when left out."""
    origin: tuple[Length, Length, Length] | None = None
    """A point on the axis, in the file's coordinates. Found from the shape when left out."""
    solid: int | str | tuple[int | str, ...] | None = None
    """Which body of an assembly, by its name in the file or its number from 1. A list is fused into one."""
    bore_diameter: Length | None = None
    """Which hole on the axis is the bore; "0 mm" for none. The innermost when left out."""
    full_wheel: bool = False
    """Solve the whole wheel even where one sector would do."""
    root_radius: Annotated[Length, Positive] | None = None
    """The fillet that the drawing calls for at the blades' roots, where the CAD file leaves them sharp."""
    daisy: Daisy = Daisy()
    """A daisy cut, to be milled out of a CAD file's wheel."""

    @model_validator(mode="before")
    @classmethod
    def _refuse_erosion(cls, table: Any) -> Any:
        if isinstance(table, Mapping) and "erosion" in (folded(str(key)) for key in table):
            raise RomashkaError(
                "erosion thins a wheel that is built here, from a duty, a drawing or blade files. For a wheel from "
                "geometry.file, offset its faces in the CAD program and bring that file."
            )
        return table

    @field_validator("axis", mode="before")
    @classmethod
    def _plain_axis(cls, value: Any) -> Any:
        if isinstance(value, str):
            name = value.strip().lower().removeprefix("+").translate(str.maketrans("ху", "xy"))
            if re.fullmatch("-?[xyz]", name):
                return name
        elif value is None or _is_direction(value):
            return value
        raise ValueError('give "x", "y", "z", or a direction as three numbers such as [0, 1, 1]')

    @field_validator("solid", mode="before")
    @classmethod
    def _names_or_numbers(cls, value: Any) -> Any:
        bodies = value if isinstance(value, list | tuple) else [value]
        if value is None or (bodies and all(map(_names_a_body, bodies))):
            return value
        raise ValueError("give the name of a solid, its number counted from 1, or a list of them such as [1, 2]")

    def direction(self) -> Point | None:
        """The case's axis as a unit vector."""
        if self.axis is None:
            return None
        if isinstance(self.axis, str):
            sign = -1.0 if self.axis.startswith("-") else 1.0
            x, y, z = (sign if name in self.axis else 0.0 for name in "xyz")
        else:
            x, y, z = (component / math.hypot(*self.axis) for component in self.axis)
        return x, y, z

    def solid_numbers(self, names: Sequence[str], listing: Callable[[], str]) -> tuple[int, ...] | None:
        """The bodies that the case asks for, from 1. `names` has one for each of the file's, empty if it has none."""
        if self.solid is None:
            return None
        numbers: set[int] = set()
        for body in self.solid if isinstance(self.solid, tuple) else (self.solid,):
            if not (matches := _matches(body, names)):
                fault = f"holds {len(names)}" if isinstance(body, int) else "holds no body of that name"
                raise RomashkaError(f"geometry.solid is {body!r}, but the file {fault}. The choices are:\n{listing()}")
            numbers.update(matches)
        return tuple(sorted(numbers))


def _names_a_body(value: Any) -> bool:
    return (type(value) is int and value > 0) or (isinstance(value, str) and bool(value.strip()))


def _matches(body: int | str, names: Sequence[str]) -> list[int]:
    """Every body of that name, since the blades of an assembly usually share one. "Part / Body" answers to both."""
    if isinstance(body, int):
        return [body] if body <= len(names) else []
    wanted, known = body.strip().casefold(), [name.strip().casefold() for name in names]
    return [number for number, name in enumerate(known, 1) if wanted in (name, *name.split(" / "))]


def _is_direction(value: Any) -> bool:
    three = isinstance(value, list | tuple) and len(value) == 3
    return three and all(type(part) in (int, float) for part in value) and 0 < math.hypot(*value) < math.inf
