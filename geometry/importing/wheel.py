"""A user's wheel from its file."""

from pathlib import Path

from ...inputs.errors import located
from .files import cad_format
from .imported import ImportedWheel
from .options import WheelFile


def import_wheel(path: Path, options: WheelFile) -> ImportedWheel:
    """Read a CAD file or a tetrahedral mesh, find its axis, bore and symmetry, and move it to spin about z."""
    with located(path):
        if cad_format(path):
            from .given_cad import import_cad

            return import_cad(path, options)
        from .given_mesh import import_mesh

        return import_mesh(path, options)
