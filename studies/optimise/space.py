"""An optimisation's case, checked: the wheel to start from, and the wheels that its bounds allow."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from ...core.arrays import Floats
from ...core.errors import RomashkaError, located
from ...geometry.imported.options import WheelFile
from ...geometry.sizing.method import FlowPath
from ...geometry.twisted.defaults import BLADE_KEYS, CONTOUR_KEYS
from ...inputs.case.document import BASE_VARIANT, Document, Overrides, Source, read_document, split_key
from ...inputs.case.section import folded
from ..impeller.case import ImpellerCase, Variant
from ..impeller.wheel import filled_inputs
from ..sweep.points import Point, plain_case
from ..sweep.running.plan import Planner
from ..sweep.span import Span, number_in, read_span, value_at
from .case import Optimisation
from .scoring import Judge

STEPS = 50  # the fewest values that rounding leaves in a range
PASSAGE_KEYS = (*(field.name for field in fields(FlowPath)), *CONTOUR_KEYS, *BLADE_KEYS)


@dataclass(frozen=True)
class Space:
    base: Document
    settings: Optimisation
    spans: Mapping[str, Span]
    judge: Judge
    planner: Planner
    filled: Mapping[str, Any]  # the case as it stands, with its defaults
    warnings: tuple[str, ...]

    def point(self, place: Floats | None) -> Point:
        """None is the case as it stands."""
        numbers = () if place is None else zip(self.spans.items(), self._numbers(place), strict=True)
        return Point(BASE_VARIANT, self.base, {key: span.written(number) for (key, span), number in numbers})

    def snap(self, place: Floats) -> Floats:
        return np.array([span.share(n) for span, n in zip(self.spans.values(), self._numbers(place), strict=True)])

    def misfit(self, place: Floats) -> str | None:
        """Why there is no wheel at this place, found without a mesh."""
        point = self.point(place)
        try:
            self.planner.task(point)
            self.planner.wheel(_variant(point.document))
        except RomashkaError as error:
            return error.message.removeprefix(f"{self.base.name}: ")
        return None

    def start_values(self) -> dict[str, Any]:
        """None where the case leaves a key to a library material or to a rule."""
        return {key: value_at(self.filled, key) for key in self.spans}

    def start(self) -> Floats | None:
        """Where the case as it stands lies, if within the bounds."""
        values = self.start_values()
        shares = [
            math.nan if values[key] is None else span.share(number_in(values[key], span.unit))
            for key, span in self.spans.items()
        ]
        return np.array(shares) if all(-1e-9 <= share <= 1 + 1e-9 for share in shares) else None

    def _numbers(self, place: Floats) -> list[float]:
        return [span.rounded(share, STEPS) for span, share in zip(self.spans.values(), place.tolist(), strict=True)]


def read_space(source: Source, overrides: Overrides | None) -> Space:
    document = read_document(source, overrides)
    settings = _settings(document)
    base, warnings = _one_wheel(document)
    variant, spans = _variant(base), {}
    for key, bounds in settings.bounds.items():
        with located(f"{document.name}: optimise.bounds: {key}"):
            spans[key] = read_span(bounds, key, base)
    planner, limits = Planner(with_separation=settings.limits.separation is not None), settings.limits
    if planner.with_separation:
        from ..modes.case import read_modes
        from ..modes.solving import check_solver

        read_modes(variant)
        check_solver(variant)
    planner.task(Point(BASE_VARIANT, base, {}))
    if settings.goal == "mass" and limits.safety_factor is None:
        limits = limits.model_copy(update={"safety_factor": variant.case.service.required_safety_factor})
    judge = Judge(settings.goal, limits, is_sized=not isinstance(variant.case.geometry, WheelFile))
    settings = settings.model_copy(update={"limits": limits, "max_designs": settings.budget})
    if passage := [key for key in spans if _changes_passage(key)]:
        warnings.append(f"{', '.join(passage)} may change the flow passage, whose aerodynamics are not assessed.")
    for key, span in spans.items():
        _check_key(base, key, span, planner)
    filled = filled_inputs([variant], [planner.wheel(variant)])
    return Space(base, settings, spans, judge, planner, filled, tuple(warnings))


def _variant(document: Document) -> Variant:
    return Variant(BASE_VARIANT, document.parse(ImpellerCase), document)


def _settings(document: Document) -> Optimisation:
    table = value_at(document.table, "optimise")
    if not table or not isinstance(table, Mapping):
        raise RomashkaError(
            f"{document.name}: there is nothing to optimise; add a table [optimise.bounds] with a line such as "
            '"geometry.fillet_radius" = { from = "5 mm", to = "12 mm" }.'
        )
    return Document(table, f"{document.name}: optimise", document.folder).parse(Optimisation)


def _check_key(base: Document, key: str, span: Span, planner: Planner) -> None:
    """Refuse a key that the case takes at no value, as when it is misspelt, or that changes nothing."""
    values = dict.fromkeys(span.written(span.rounded(share, STEPS)) for share in (0.5, 0.0, 1.0))
    faults, tasks = [], []
    for value in values:
        try:
            tasks.append(planner.task(Point(BASE_VARIANT, base, {key: value})).key)
        except RomashkaError as error:
            faults.append(error.message.removeprefix(f"{base.name}: "))
    if not tasks:
        raise RomashkaError(f"{base.name}: optimise.bounds: {faults[0]}")
    if len(tasks) > 1 and len(set(tasks)) == 1:
        raise RomashkaError(f"{base.name}: optimise.bounds: {key} changes nothing in this case; check its name.")


def _one_wheel(document: Document) -> tuple[Document, list[str]]:
    """The base case in its first material, always refined."""
    base, warnings = plain_case(document), []
    case = base.parse(ImpellerCase)
    if len(document.variants()) > 1:
        warnings.append("Only the base case is optimised, not its variants.")
    if len(case.materials) > 1:
        warnings.append(
            f"Only the first material, {case.materials[0]}, is optimised; --set materials=NAME takes another."
        )
        base = base.overridden({"materials": [case.materials[0]]})
    if not case.mesh.refine:
        warnings.append("mesh.refine = false is not used: the noise of one quick mesh would steer the search.")
        base = base.overridden({"mesh.refine": True})
    return base, warnings


def _changes_passage(key: str) -> bool:
    table, *rest = map(folded, split_key(key))
    return table in ("duty", "sizing") or (table == "geometry" and "".join(rest[:1]) in PASSAGE_KEYS)
