"""The public function of `size`."""

from ...core.errors import RomashkaError
from ...geometry.imported.options import WheelFile
from ...inputs.case.document import Overrides, Source
from ..impeller.case import read_variants
from ..impeller.wheel import filled_inputs, prepare_wheels, wheel_warnings
from .records import SizedWheel
from .result import SizeResult

SIZING_TABLES = ("title", "duty", "sizing", "geometry")
WORN = "The dimensions are those of the new wheel, and the drawings show it after geometry.erosion."


def size(source: Source, *, overrides: Overrides | None = None) -> SizeResult:
    """Dimensions and velocity triangles of a case's wheel, and of each variant that changes its shape.

    Parameters
    ----------
    source : str, Path or dict
        A case file, or the same tables as a mapping. Its quantities are text with their units.
    overrides : dict, optional
        Values by dotted key, as `--set` gives them. None removes a key.

    Returns
    -------
    SizeResult

    Examples
    --------
    >>> import romashka
    >>> _ = romashka.examples("examples")
    >>> result = romashka.size("examples/thesis.toml")
    >>> round(result.sizing.outer_diameter_mm), result.sizing.blade_count
    (750, 12)
    """
    every = read_variants(source, overrides)
    if isinstance(every[0].case.geometry, WheelFile):
        raise RomashkaError(
            f"{every[0].document.name}: geometry.file brings a finished wheel, so there is nothing to size. "
            "Use `romashka run`, or replace the file by a [duty] table."
        )
    variants = [variant for variant in every if not isinstance(variant.case.geometry, WheelFile)]
    variants, wheels = prepare_wheels(variants)
    sized = []
    for variant, wheel in zip(variants, wheels, strict=True):
        if wheel is not wheels[0] or not sized:
            assert wheel.impeller
            sized.append(SizedWheel.of(variant.name, wheel.impeller))
    inputs = filled_inputs(variants, wheels)
    changes = {name: _sizing_part(table) for name, table in inputs.get("variants", {}).items() if _sizing_part(table)}
    return SizeResult(
        inputs=_sizing_part(inputs) | ({"variants": changes} if changes else {}),
        warnings=(
            *wheel_warnings(variants, wheels),
            *[WORN] * any(one.impeller.as_dimensions().erosion.wears for one in sized),
        ),
        sizing=sized[0],
        variants=tuple(sized[1:]),
    )


def _sizing_part(table: dict[str, object]) -> dict[str, object]:
    return {key: table[key] for key in SIZING_TABLES if key in table}
