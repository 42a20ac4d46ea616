"""Where a wheel's axis lies in its file, and the move that puts it on z."""

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats
from ..solid import Point, as_point


@dataclass(frozen=True)
class Placement:
    """A line in the file's coordinates. Our z runs along `axis`, from `origin`."""

    axis: Point = (0.0, 0.0, 1.0)
    origin: Point = (0.0, 0.0, 0.0)

    @staticmethod
    def through(point: Floats, direction: Floats) -> "Placement":
        """The line, with its largest component positive and measured from the point nearest the file's origin."""
        axis = direction / np.linalg.norm(direction)
        axis = axis * np.sign(axis[np.argmax(np.abs(axis))])
        return Placement(as_point(axis), as_point(point - (point @ axis) * axis))

    def hinge(self) -> tuple[Floats, float]:
        """The direction and angle of the shortest turn that takes the axis to z."""
        across = np.cross(self.axis, (0.0, 0.0, 1.0))
        sine = float(np.linalg.norm(across))
        return across / sine if sine > 1e-14 else np.array([1.0, 0.0, 0.0]), float(np.arctan2(sine, self.axis[2]))

    def rotation(self) -> Floats:
        """The matrix that takes a vector of the file to ours."""
        hinge, angle = self.hinge()
        cross = np.cross(np.eye(3), hinge)
        return np.eye(3) + np.sin(angle) * cross + (1 - np.cos(angle)) * cross @ cross

    def from_file(self, points: Floats) -> Floats:
        return (points - self.origin) @ self.rotation().T

    def to_file(self, points: Floats) -> Floats:
        """Our points in the file's frame, still in our length unit."""
        return np.asarray(points) @ self.rotation() + self.origin

    def scaled(self, factor: float) -> "Placement":
        return Placement(self.axis, as_point(np.multiply(self.origin, factor)))

    def distance(self, points: Floats) -> Floats:
        """How far points of the file lie from the axis."""
        return np.linalg.norm(np.cross(points - self.origin, self.axis), axis=-1)

    def tilt(self, direction: Point) -> float:
        """The angle to another line's unit direction, whichever way each points."""
        return float(np.arcsin(min(1.0, float(np.linalg.norm(np.cross(self.axis, direction))))))

    def axis_text(self) -> str:
        for name, direction in zip("xyz", np.eye(3), strict=True):
            if np.allclose(np.abs(self.axis), direction, atol=1e-9):
                return name if direction @ self.axis > 0 else f"-{name}"
        return f"[{_listed(self.axis, 6)}]"

    def text(self) -> str:
        """In words, for an origin in metres."""
        return f"{self.axis_text()} through {point_text(np.array(self.origin), 3)}"


def point_text(point: Floats, decimals: int = 1) -> str:
    """Of a point in metres."""
    return f"({_listed(as_point(point * 1e3), decimals)}) mm"


def _listed(values: Point, decimals: int) -> str:
    return ", ".join(f"{round(value, decimals) + 0.0:g}" for value in values)
