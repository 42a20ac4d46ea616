"""The values of an Open-PSA file: numbers, parameters, arithmetic, life laws and uncertain numbers."""

import math
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np

from ...core.arrays import Floats
from ...core.errors import RomashkaError, located, suggest
from ...inputs.numbers import parse_number
from .draws import MEANS, Deviate, Draws, lognormal_deviate
from .lives import Chances, Life
from .open_psa_syntax import attribute, contents, only_content, truth, unsupported

MAX_EXPRESSION_DEPTH = 50
MAX_TERMS = 1000

_HOUR = 3600.0
_UNITS = ("hours", "hours-1", "float", "int", "bool", "demands")
_ARITHMETIC = {"add": operator.add, "sub": operator.sub, "mul": operator.mul, "div": operator.truediv}
_ARGUMENT_COUNTS = {
    "neg": (1,), "exponential": (2,), "Weibull": (4,), "lognormal-deviate": (2, 3),
    "uniform-deviate": (2,), "normal-deviate": (2,), "gamma-deviate": (2,), "beta-deviate": (2,),
} | dict.fromkeys(_ARITHMETIC, range(2, MAX_TERMS))  # fmt: skip
_LEAVES = ("float", "int", "bool", "parameter", "system-mission-time")

Evaluate = Callable[[Floats, Draws], Any]


@dataclass(frozen=True)
class Expression(Life):
    value: Evaluate
    hazard: Evaluate | None = None
    """Where the value is 1 - exp(-hazard)."""
    timed: bool = False
    uncertain: bool = False
    terms: int = 1
    depth: int = 1

    def chances(self, times: Floats, draws: Draws) -> Chances:
        """A draw, or a time beyond the mission, can carry a probability out of range; it is then held at 0 or 1."""
        with np.errstate(all="ignore"):
            failure = np.clip(np.nan_to_num(self.value(times, draws), nan=1.0), 0.0, 1.0)
            return Chances(np.exp(-self.hazard(times, draws)) if self.hazard else 1 - failure, failure)

    @property
    def is_timed(self) -> bool:
        return self.timed

    @property
    def is_uncertain(self) -> bool:
        return self.uncertain


class Expressions:
    def __init__(self, parameters: Mapping[str, Element], mission_time: float) -> None:
        self._definitions = parameters
        self._mission = np.array([mission_time])
        self._parameters: dict[str, Expression | None] = {}
        self._deviates = 0
        for name in parameters:
            self._parameter(name, 0)

    def life(self, element: Element) -> Life:
        expression = self._read(element, 0)
        if not 0 <= (value := self._nominal(expression)) <= 1:
            raise RomashkaError(f"its probability is {value:.15g}; a probability lies from 0 to 1.")
        return expression

    def constant(self, element: Element) -> float:
        return self._constant(self._read(element, 0))

    def _constant(self, expression: Expression) -> float:
        if expression.timed or expression.uncertain:
            raise RomashkaError("a deviate or the mission time is not supported inside a deviate or a factor.")
        return self._nominal(expression)

    def _nominal(self, expression: Expression) -> float:
        with np.errstate(all="ignore"):
            value = np.asarray(expression.value(self._mission, MEANS)).item()
        if not math.isfinite(value):
            raise RomashkaError("a value is not a finite number; look for a division by zero.")
        return value

    def _parameter(self, name: str, depth: int) -> Expression:
        if name not in self._definitions:
            raise RomashkaError(f"the parameter '{name}' is not defined. {suggest(name, self._definitions)}")
        if name not in self._parameters:
            self._parameters[name] = None
            with located(f"the parameter '{name}'"):
                _check_unit(self._definitions[name])
                self._parameters[name] = self._read(only_content(self._definitions[name]), depth + 1)
        expression = self._parameters[name]
        if expression is None:
            raise RomashkaError(f"there is a cycle: '{name}' is defined by itself.")
        return expression

    def _read(self, element: Element, depth: int) -> Expression:
        tag = element.tag
        if depth > MAX_EXPRESSION_DEPTH:
            raise _too_long()
        if tag in _LEAVES:
            return self._leaf(element, depth)
        if tag not in _ARGUMENT_COUNTS:
            raise unsupported(element, [*_LEAVES, *_ARGUMENT_COUNTS])
        arguments = [self._read(child, depth + 1) for child in contents(element)]
        if len(arguments) not in _ARGUMENT_COUNTS[tag]:
            raise RomashkaError(f"<{tag}> takes {_ARGUMENT_COUNTS[tag][0]} values, and here are {len(arguments)}.")
        terms, height = 1 + sum(term.terms for term in arguments), 1 + max(term.depth for term in arguments)
        if terms > MAX_TERMS or height > MAX_EXPRESSION_DEPTH:
            raise _too_long()
        timed, uncertain = any(term.timed for term in arguments), any(term.uncertain for term in arguments)
        made = self._operation(tag, arguments)
        return replace(made, timed=timed, uncertain=uncertain or made.uncertain, terms=terms, depth=height)

    def _leaf(self, element: Element, depth: int) -> Expression:
        _check_unit(element)
        if element.tag == "parameter":
            return self._parameter(attribute(element, "name"), depth)
        if element.tag == "system-mission-time":
            return Expression(lambda times, _: times / _HOUR, timed=True)
        number = np.float64(truth(element) if element.tag == "bool" else parse_number(attribute(element, "value")))
        return Expression(lambda *_: number)

    def _operation(self, tag: str, arguments: list[Expression]) -> Expression:
        def values(times: Floats, draws: Draws) -> list[Any]:
            return [argument.value(times, draws) for argument in arguments]

        if tag == "neg":
            return Expression(lambda *case: -values(*case)[0])
        if tag in _ARITHMETIC:
            return Expression(lambda *case: reduce(_ARITHMETIC[tag], values(*case)))
        if tag.endswith("-deviate"):
            self._deviates += 1
            deviate = _deviate(tag, f"deviate {self._deviates}", *map(self._constant, arguments))
            return Expression(lambda _, draws: draws.of(deviate), uncertain=True)
        nominal = [self._nominal(argument) for argument in arguments]
        if min(nominal) < 0 or (tag == "Weibull" and min(nominal[:2]) == 0):
            raise RomashkaError(
                f"<{tag}> is given {nominal}: no rate or time can be negative, nor a scale or shape zero."
            )

        def hazard(times: Floats, draws: Draws) -> Floats:
            return _hazard(*(np.maximum(value, 0.0) for value in values(times, draws)))

        return Expression(lambda *case: 0.0 - np.expm1(-hazard(*case)), hazard)


def _hazard(*arguments: Floats) -> Floats:
    if len(arguments) == 2:
        rate, time = arguments
        return rate * time
    scale, shape, shift, time = arguments
    return np.where(time > shift, (np.maximum(time - shift, 0.0) / scale) ** shape, 0.0)


def _deviate(tag: str, name: str, first: float, second: float, level: float | None = None) -> Deviate:
    match tag.removesuffix("-deviate"):
        case "lognormal" if level is not None and first > 0 and second >= 1 and 0.5 < level < 1:
            return lognormal_deviate(name, first, second, level)
        case "lognormal" if level is None and 0 < second < 20 and first < 100:
            return Deviate(
                name, math.exp(first + second**2 / 2), lambda source, count: source.lognormal(first, second, count)
            )
        case "uniform" if 0 < second - first < math.inf:
            return Deviate(name, (first + second) / 2, lambda source, count: source.uniform(first, second, count))
        case "normal" if second > 0:
            return Deviate(name, first, lambda source, count: source.normal(first, second, count))
        case "gamma" if min(first, second) > 0:
            return Deviate(name, first * second, lambda source, count: source.gamma(first, second, count))
        case "beta" if min(first, second) > 0:
            return Deviate(name, first / (first + second), lambda source, count: source.beta(first, second, count))
    raise RomashkaError(f"<{tag}> cannot have the values {first:g}, {second:g}; check their order and signs.")


def _check_unit(element: Element) -> None:
    if (unit := element.get("unit", "float")) not in _UNITS:
        raise RomashkaError(f'unit="{unit}" is not supported; give times in hours and rates in hours-1.')


def _too_long() -> RomashkaError:
    return RomashkaError(f"a value may nest {MAX_EXPRESSION_DEPTH} deep and have {MAX_TERMS} terms; simplify this one.")
