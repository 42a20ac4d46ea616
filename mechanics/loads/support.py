"""How a wheel is held."""

from dataclasses import dataclass
from typing import Literal

from ...core.errors import RomashkaError
from ...inputs.arguments import Quantity, positive_quantity, public_step, quantity
from ...inputs.units import format_quantity
from ...materials.isotropic import IsotropicMaterial
from ...materials.library import as_material
from ...materials.material import Material, part_materials

SupportKind = Literal["fixed", "free", "shrink-fit"]
FRICTION = 0.12


@dataclass(frozen=True, init=False, repr=False)
class Support:
    """How a wheel is held. Make one with `Support.fixed`, `Support.free` or `Support.shrink_fit`.

    Attributes
    ----------
    kind : str
        "fixed", "free" or "shrink-fit". A fit also has its arguments as attributes, in SI units.

    Examples
    --------
    >>> import romashka
    >>> romashka.Support.free().kind
    'free'
    """

    kind: SupportKind
    diametral_interference: float = 0.0
    shaft_material: Material | None = None
    shaft_inner_diameter: float = 0.0
    friction: float = FRICTION

    def __init__(self, *_: object, **__: object) -> None:
        raise RomashkaError('Use Support.fixed(), Support.free() or Support.shrink_fit("0.2 mm").')

    @classmethod
    @public_step
    def fixed(cls) -> "Support":
        """The bore cannot move. A real bore grows with speed, and carries more hoop stress than this shows.

        Examples
        --------
        >>> import romashka
        >>> romashka.Support.fixed()
        Support.fixed()
        """
        return cls._of(kind="fixed")

    @classmethod
    @public_step
    def free(cls) -> "Support":
        """Nothing holds the wheel. Its own inertia balances any load, and its mean motion is zero.

        Examples
        --------
        >>> import romashka
        >>> romashka.Support.free()
        Support.free()
        """
        return cls._of(kind="free")

    @classmethod
    @public_step
    def shrink_fit(
        cls,
        diametral_interference: Quantity,
        *,
        shaft_material: Material | str | None = None,
        shaft_inner_diameter: Quantity = 0.0,
        friction: float = FRICTION,
    ) -> "Support":
        """The bore grips a shaft, which pushes and never pulls.

        Parameters
        ----------
        diametral_interference : str or float
            The shaft's diameter less the bore's, at rest and at 20 °C, in m.
        shaft_material : Material or str, optional
            An isotropic material; the hub's when left out.
        shaft_inner_diameter : str or float
            Of a hollow shaft, in m.
        friction : float
            The coefficient that gives the fit's torque capacity.

        Examples
        --------
        >>> import romashka
        >>> romashka.Support.shrink_fit("0.04 mm", shaft_material="30ХН2МФА").diametral_interference
        4e-05
        """
        shaft = None if shaft_material is None else as_material("shaft_material", shaft_material)
        return cls._of(
            kind="shrink-fit",
            diametral_interference=positive_quantity("diametral_interference", diametral_interference, "mm"),
            shaft_material=shaft,
            shaft_inner_diameter=quantity("shaft_inner_diameter", shaft_inner_diameter, "mm", 0),
            friction=quantity("friction", positive_quantity("friction", friction, ""), "", high=1),
        )

    def shaft(self, wheel_material: Material) -> IsotropicMaterial | None:
        """The material of a shrink fit's shaft."""
        if self.kind != "shrink-fit":
            return None
        shaft = self.shaft_material or part_materials(wheel_material)[0]
        if not isinstance(shaft, IsotropicMaterial):
            raise RomashkaError(
                f"support.shaft_material: the shaft cannot be of {shaft.name}; "
                'name an isotropic material, such as "30ХН2МФА".'
            )
        return shaft

    def __repr__(self) -> str:
        if self.kind != "shrink-fit":
            return f"Support.{self.kind}()"
        return f"<Support: a shrink fit of {format_quantity(self.diametral_interference, 'mm')} on the diameter>"

    @classmethod
    def _of(cls, **values: object) -> "Support":
        support = object.__new__(cls)
        vars(support).update(values)
        return support
