"""What follows from a wheel's count of blades, whatever their shape."""

from math import pi


class BladeRow:
    blade_count: int  # of full blades
    full_wheel: bool

    @property
    def sectors(self) -> int:
        """How many copies of the solid make the wheel."""
        return 1 if self.full_wheel else self.blade_count

    @property
    def pitch(self) -> float:
        """The angle from one full blade to the next."""
        return 2 * pi / self.blade_count
