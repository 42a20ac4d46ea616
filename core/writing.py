"""Writing a file so that a full disk or a kill leaves the old one whole."""

import os
import uuid
from collections.abc import Generator
from contextlib import contextmanager
from pathlib import Path

from .errors import RomashkaError


@contextmanager
def writing_to(place: Path) -> Generator[None]:
    """Turn the system's refusal to write into our error."""
    try:
        yield
    except OSError as error:
        raise RomashkaError(
            f"{place}: cannot write here ({error.strerror or error}); free some space, close any program that "
            "holds the file, or choose another place with --out.",
            bad_input=False,
        ) from error


@contextmanager
def atomic_file(path: Path) -> Generator[Path]:
    """A temporary path with the same extension, which replaces `path` if the block ends well."""
    temporary = path.with_name(f".{uuid.uuid4().hex[:12]}{path.suffix}")
    with writing_to(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield temporary
            flush_to_disk(temporary)
            temporary.replace(path)
        finally:
            temporary.unlink(missing_ok=True)


def flush_to_disk(path: Path) -> None:
    with path.open("rb+") as file:
        os.fsync(file.fileno())
