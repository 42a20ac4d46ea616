"""What the columns of a list of points hold, and the points that they give."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....core.arrays import Floats
from ....core.errors import RomashkaError
from ..length_units import metres_in

_ANGLE = "(theta|th|t|phi|θ|φ|angle|угол)"
_SPELLINGS = {
    "x": "x|х",
    "y": "y|у",
    "z": "z|axial",
    "r": "r|radius|radial|радиус",
    "theta": f"{_ANGLE}(rad|radians?|рад)?",
    "theta_deg": f"{_ANGLE}(deg|degrees?|°|град)",
    "r*theta": f"r{_ANGLE}",
    "section": "(section|sec|profile|layer|span|сечение)(no|number|id|%)?",
    "skip": "skip|ignore|i|n|no|index|point|№|",
}
_LENGTHS = ("x", "y", "z", "r", "r*theta")
_PUNCTUATION = r"[\s_*·×.,/()\[\]-]+"


class Column(NamedTuple):
    role: str
    unit: float | None = None  # in metres, where its name states one


def column_named(name: str) -> Column | None:
    """Such as "R*THETA", "theta (deg)" or "z_mm"; None for a name that is not known."""
    words = re.sub(_PUNCTUATION, " ", name.lower()).split()
    unit = metres_in(words[-1]) if len(words) > 1 else None
    bare = "".join(words[:-1] if unit else words)
    role = next((role for role, spellings in _SPELLINGS.items() if re.fullmatch(spellings, bare)), None)
    return Column(role, unit) if role and (role in _LENGTHS or not unit) else None


def given_columns(names: Sequence[str]) -> list[Column]:
    columns = [column for name in names if (column := column_named(name))]
    if len(columns) < len(names) or not system_of(columns) or len(coordinates_in(columns)) != 3:
        raise RomashkaError(
            f"geometry.blading.columns is {list(names)}. It needs x, y and z; or z, r and one of theta (in radians), "
            'theta_deg and r*theta. Call a column of section numbers "section", and any other "skip".'
        )
    return columns


def coordinates_in(columns: Sequence[Column]) -> list[str]:
    return [column.role for column in columns if column.role not in ("section", "skip")]


def system_of(columns: Sequence[Column]) -> list[str] | None:
    """The roles, with the axial one called z wherever there is a radius; None if they do not fix a point."""
    roles, named = [column.role for column in columns], sorted(coordinates_in(columns))
    if "r" in named:
        roles = ["z" if role in ("x", "y") else role for role in roles]
    elif named in (["x", "y"], ["x", "z"], ["y", "z"]):
        axial = "z" if "z" in named else "x"
        roles = ["z" if role == axial else "r" if role in named else role for role in roles]
    held = " ".join(sorted(role for role in roles if role not in ("section", "skip")))
    return roles if held in ("x y z", "r z", "r theta z", "r theta_deg z", "r r*theta z") else None


def points_of(values: Floats, columns: Sequence[Column], unit: float) -> Floats:
    """In metres: x, y, z, or (r, z) where there is no angle. `unit` is for the columns that state none."""
    held = {
        role: values[:, index] * ((column.unit or unit) if role in _LENGTHS else 1.0)
        for index, (role, column) in enumerate(zip(system_of(columns) or (), columns, strict=True))
    }
    if "r" not in held:
        return np.column_stack([held["x"], held["y"], held["z"]])
    radius = held["r"]
    if radius.min() < -1e-9 * radius.max() or ("r*theta" in held and radius.min() <= 0):
        raise RomashkaError("the column read as r holds radii that are not positive. Check the order of the columns.")
    if "r*theta" in held:
        held["theta"] = held["r*theta"] / radius
    elif "theta_deg" in held:
        held["theta"] = np.radians(held["theta_deg"])
    elif "theta" not in held:
        return np.column_stack([radius, held["z"]])
    return np.column_stack([radius * np.cos(held["theta"]), radius * np.sin(held["theta"]), held["z"]])
