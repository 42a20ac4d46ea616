"""Reading single elements of an Open-PSA file."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element

from ...core.errors import RomashkaError

_DESCRIPTIONS = ("label", "attributes")


def contents(element: Element) -> list[Element]:
    """The children that bear on the answer."""
    return [child for child in element if child.tag not in _DESCRIPTIONS]


def only_content(element: Element) -> Element:
    children = contents(element)
    if len(children) != 1:
        raise RomashkaError(f"<{element.tag}> must hold exactly one formula or value, and holds {len(children)}.")
    return children[0]


def attribute(element: Element, name: str) -> str:
    value = element.get(name, "").strip()
    if not value:
        raise RomashkaError(f"<{element.tag}> lacks its attribute '{name}'; add it.")
    return value


def truth(element: Element) -> bool:
    if element.tag not in ("constant", "bool"):
        raise unsupported(element, ["constant"])
    value = attribute(element, "value").lower()
    if value not in ("true", "false", "1", "0"):
        raise RomashkaError(f'<{element.tag} value="{value}"> must be true or false.')
    return value in ("true", "1")


def unsupported(element: Element, supported: Iterable[str]) -> RomashkaError:
    named = f" '{element.get('name')}'" if element.get("name") else ""
    return RomashkaError(
        f"<{element.tag}>{named} is not supported. Remove it, or write it with these: {', '.join(supported)}."
    )
