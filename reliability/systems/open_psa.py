"""Fault trees in the Open-PSA Model Exchange Format. Whatever is not understood is refused by name."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from ...core.errors import RomashkaError, located
from ...inputs.text import MEGABYTE, read_bytes, read_text
from .model import CommonCause, Group, Kind, Part
from .open_psa_expressions import Expressions
from .open_psa_syntax import attribute, contents, only_content, truth, unsupported

MAX_XML_BYTES = 64 * MEGABYTE
MAX_ELEMENTS = 2_000_000

_DECLARED_ENCODING = re.compile(rb"\s*<\?xml[^>]{0,200}encoding\s*=\s*[\"'](?!utf)([\w.-]+)", re.IGNORECASE)
_CONTAINERS = ("opsa-mef", "open-psa", "define-fault-tree", "define-component", "model-data")
_DEFINITIONS = ("define-gate", "define-basic-event", "define-house-event", "define-parameter", "define-CCF-group")
_REFERENCES = ("gate", "basic-event", "house-event", "event")
_GATES: dict[str, Kind] = {
    "and": "and", "or": "or", "atleast": "at-least", "not": "not", "xor": "xor", "nand": "nand", "nor": "nor",
}  # fmt: skip


@dataclass
class Definitions:
    """What a file defines. A formula nested in the gate G becomes a gate of its own, G/1."""

    parts: dict[str, Part] = field(default_factory=dict)
    groups: dict[str, Group] = field(default_factory=dict)
    houses: dict[str, bool] = field(default_factory=dict)
    common_causes: dict[str, CommonCause] = field(default_factory=dict)


def read_open_psa(path: Path, mission_time: float) -> Definitions:
    """The file's times are in hours. Probabilities are checked at `mission_time`, in seconds."""
    with located(path):
        elements: dict[str, dict[str, Element]] = {tag: {} for tag in _DEFINITIONS}
        for element in _definitions(_parse(path)):
            _define(elements[element.tag], attribute(element, "name"), element)
        expressions = Expressions(elements["define-parameter"], mission_time)
        found = Definitions()
        for name, element in elements["define-house-event"].items():
            with located(f"the house event '{name}'"):
                found.houses[name] = bool(contents(element)) and truth(only_content(element))
        for name, element in elements["define-CCF-group"].items():
            with located(f"the common-cause group '{name}'"):
                _add_common_cause(name, element, expressions, found)
        for name, element in elements["define-basic-event"].items():
            with located(f"the basic event '{name}'"):
                if contents(element) or name not in found.parts:
                    _define(found.parts, name, Part(name, expressions.life(only_content(element))))
        for name, element in elements["define-gate"].items():
            with located(f"the gate '{name}'"):
                _add_gate(name, only_content(element), found)
        return found


def _parse(path: Path) -> Element:
    # Editors re-save a file as UTF-8 or UTF-16 and leave its declaration, so only a one-byte encoding is believed.
    content = read_bytes(path, MAX_XML_BYTES)
    if content.count(b"<") - content.count(b"</") > MAX_ELEMENTS:
        raise RomashkaError(f"the file has more than the limit of {MAX_ELEMENTS:,} elements; split the tree.")
    declared = _DECLARED_ENCODING.match(content)
    is_unicode = content.decode("utf-8", "ignore").encode() == content
    text = read_text(path, MAX_XML_BYTES, declared[1].decode() if declared and not is_unicode else None)
    try:
        root = fromstring(text.lstrip())
    except DefusedXmlException as error:
        raise RomashkaError("the file declares XML entities, which are not read; write their text in place.") from error
    except (ParseError, ValueError) as error:
        raise RomashkaError(f"this is not well-formed XML ({error}); mend it at that line.") from error
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.tag not in _CONTAINERS:
        raise RomashkaError(f"the root element is <{root.tag}>, and that of an Open-PSA file is <opsa-mef>.")
    return root


def _definitions(root: Element) -> Iterator[Element]:
    waiting = [root]
    while waiting:
        element = waiting.pop()
        if element.tag in _CONTAINERS:
            waiting += reversed(contents(element))
        elif element.tag in _DEFINITIONS:
            yield element
        else:
            raise unsupported(element, _DEFINITIONS)


def _define(known: dict, name: str, definition: object) -> None:
    if name in known:
        raise RomashkaError(f"'{name}' is defined twice; rename or remove one.")
    known[name] = definition


def _add_gate(name: str, formula: Element, found: Definitions) -> None:
    formulas = [(name, formula)]
    for label, element in formulas:
        is_single = element.tag in (*_REFERENCES, "constant")
        if not is_single and element.tag not in _GATES:
            raise unsupported(element, _GATES)
        members = []
        for argument in [element] if is_single else contents(element):
            if argument.tag in _REFERENCES:
                if contents(argument):
                    raise unsupported(contents(argument)[0], ["an empty reference"])
                members.append(attribute(argument, "name"))
            elif argument.tag == "constant":
                members.append(f"<{str(truth(argument)).lower()}>")
                found.houses[members[-1]] = truth(argument)
            else:
                members.append(f"{name}/{len(formulas)}")
                formulas.append((members[-1], argument))
        _define(found.groups, label, Group(_GATES.get(element.tag, "or"), tuple(members), _least(element)))


def _least(formula: Element) -> int:
    written = attribute(formula, "min") if formula.tag == "atleast" else "1"
    if not re.fullmatch("[0-9]{1,9}", written):
        raise RomashkaError(f'<atleast min="{written}"> needs a whole number.')
    return int(written)


def _add_common_cause(name: str, element: Element, expressions: Expressions, found: Definitions) -> None:
    if (model := attribute(element, "model")) != "beta-factor":
        raise RomashkaError(f"the model '{model}' is not supported; only beta-factor is.")
    sections = [only_content(child) if child.tag == "factors" else child for child in contents(element)]
    sections.sort(key=lambda section: section.tag)
    if [section.tag for section in sections] != ["distribution", "factor", "members"]:
        tags = ", ".join(f"<{section.tag}>" for section in sections) or "nothing"
        raise RomashkaError(f"it must hold <members>, <distribution> and <factor>, once each, and holds {tags}.")
    distribution, factor, members = sections
    life, beta = expressions.life(only_content(distribution)), expressions.constant(only_content(factor))
    if not 0 <= beta <= 1:
        raise RomashkaError(f"its factor is {beta:g}; give a share from 0 to 1.")
    names = tuple(attribute(member, "name") for member in contents(members))
    for member in names:
        _define(found.parts, member, Part(member, life))
    found.common_causes[name] = CommonCause(names, beta)
