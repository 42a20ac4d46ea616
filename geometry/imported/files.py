"""Geometry files as people save them."""

import re
from pathlib import Path

from ...core.errors import RomashkaError
from ...inputs.text import MEGABYTE, decode, read_bytes

MAX_FILE_BYTES = 500 * MEGABYTE
CAD_FORMATS = {
    ".step": "step",
    ".stp": "step",
    ".p21": "step",
    ".iges": "iges",
    ".igs": "iges",
    ".brep": "brep",
    ".brp": "brep",
}


def cad_format(path: Path) -> str | None:
    return CAD_FORMATS.get(path.suffix.lower())


def file_bytes(path: Path) -> bytes:
    data = read_bytes(path, MAX_FILE_BYTES)
    if not data or data.isspace():
        raise RomashkaError("the file is empty. Save it again.")
    return data


def file_text(path: Path) -> str:
    text = as_text(file_bytes(path))
    if text is None:
        raise RomashkaError(f"a {path.suffix} file should hold text, and this one does not. Is it packed or damaged?")
    return text


def as_text(data: bytes) -> str | None:
    """With plain line ends; None for a binary file."""
    try:
        text = decode(data)
    except UnicodeError:
        text = data.decode("latin-1")  # only names and comments can be other than ASCII
    text = text.rstrip("\0")
    return None if re.search("[\0-\x08]", text[:4096]) or "\0" in text or not text[:1].isascii() else text
