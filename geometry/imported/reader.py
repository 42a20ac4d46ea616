"""A user's wheel from its file."""

from pathlib import Path

from ...core.errors import located
from .files import cad_format
from .findings import ImportedWheel
from .options import WheelFile


def import_wheel(path: Path, options: WheelFile) -> ImportedWheel:
    """Read a CAD file or a tetrahedral mesh, find its axis, bore and symmetry, and move it to spin about z."""
    with located(path):
        if cad_format(path):
            from .cad.reader import import_cad

            return import_cad(path, options)
        from .mesh.reader import import_mesh

        return import_mesh(path, options)
