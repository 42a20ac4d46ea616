"""TOML as engineers type it: Windows paths, Cyrillic keys and decimal commas are read as they are meant."""

import re
import tomllib
from collections.abc import Mapping
from typing import Any

from ...core.errors import RomashkaError
from ..numbers import parse_number

MAX_NESTING_DEPTH = 32
STRING = re.compile(r'"[^"\n]*"')
PATH_START = re.compile(r'"(?:[A-Za-z]:|\.\.?|results)\\')
PATH_END = re.compile(r'\.[A-Za-z]\w{0,4}"$')
SEPARATOR = re.compile(r"\\\\|\\(?!u[0-9a-fA-F]{4})")
BARE_NUMBER = re.compile(r"([^=#\n]+=\s*)([+-]?\d[\d ,.\u00a0\u202f]*(?:[eE][+-]?\d+)?)(\s*(?:#.*)?)")
KEY_PART = re.compile(r""""[^"]*"|'[^']*'|[\w-]+""")
KEYS_OF_LINE = re.compile(r"\s*\[[^\],=#]*\]|[^=#\[{,]+=")
LONG_KEY = re.compile(
    rf"""(?:^|[{{,])[ \t[]*+(?:(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+\.[ \t]*+){{{4 * MAX_NESTING_DEPTH}}}""",
    re.MULTILINE,
)
STRING_OR_HARD_SPACE = re.compile(r"""("(?:[^"\\]|\\.)*"|'[^']*')|\u00a0""")
TYPOGRAPHY = str.maketrans({"“": '"', "”": '"', "«": '"', "»": '"', "\u00a0": " ", "−": "-"})


def parse_toml(text: str) -> dict[str, Any]:
    # Left alone, "data\new.step" would be valid TOML with a line break in it.
    text = STRING.sub(_forward_slashes, text)
    try:
        return _loads(text)
    except tomllib.TOMLDecodeError:
        mended = "\n".join(_mend(line, number) for number, line in enumerate(text.split("\n"), start=1))
    try:
        return _loads(mended)
    except tomllib.TOMLDecodeError as error:
        raise RomashkaError(
            f'this is not valid TOML: {error}. Text and quantities go in quotes, as in speed = "6750 rpm".'
        ) from error


def parse_value(text: str) -> Any:
    """A value typed on the command line, where text needs no quotes."""
    try:
        value = parse_toml(f"value = {text}")["value"]
    except RomashkaError:
        return text.strip()
    return value if isinstance(value, str | int | float | list | dict) else text.strip()


def _loads(text: str) -> dict[str, Any]:
    try:
        # The parser's memory grows as the square of a dotted key's length, so such a key is not shown to it.
        table = None if LONG_KEY.search(text) else tomllib.loads(text)
    except RecursionError:
        table = None
    except tomllib.TOMLDecodeError:
        raise
    except ValueError as error:
        raise RomashkaError("a number has thousands of digits; check the file.") from error
    if table is None or _is_deeper(table, MAX_NESTING_DEPTH):
        raise RomashkaError(f"tables and lists are nested more than {MAX_NESTING_DEPTH} deep; flatten them.")
    return table


def _is_deeper(value: Any, levels: int) -> bool:
    children = value.values() if isinstance(value, Mapping) else value if isinstance(value, list) else ()
    return levels < 0 or any(_is_deeper(child, levels - 1) for child in children)


def _forward_slashes(string: re.Match[str]) -> str:
    text = string.group()
    is_path = "\\" in text and (PATH_START.match(text) or PATH_END.search(text))
    return SEPARATOR.sub("/", text) if is_path else text


def _mend(line: str, line_number: int) -> str:
    if '"' not in line and "'" not in line:
        line = line.translate(TYPOGRAPHY)
    line = STRING_OR_HARD_SPACE.sub(lambda found: found[1] or " ", line)
    if keys := KEYS_OF_LINE.match(line):
        line = KEY_PART.sub(_quoted, keys.group()) + line[keys.end() :]
    parts = BARE_NUMBER.fullmatch(line)
    if parts is None or not re.search(r"\d[ ,\u00a0\u202f]\d", parts[2]):
        return line
    try:
        number = parse_number(parts[2])
    except RomashkaError as error:
        raise RomashkaError(f"line {line_number}: {error}") from error
    return f"{parts[1]}{number:.17g} {parts[3]}"


def _quoted(part: re.Match[str]) -> str:
    key = part.group()
    return key if key.isascii() or key[0] in "\"'" else f'"{key}"'
