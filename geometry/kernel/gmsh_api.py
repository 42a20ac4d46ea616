"""gmsh for the functions that `in_gmsh` runs. It loads on first use, so the parent may import their modules.

OpenCASCADE's tolerances suit millimetres, so every model is held in them.
"""

import tempfile
from importlib import import_module
from pathlib import Path
from typing import Any

from ...core.errors import RomashkaError


def load_gmsh() -> Any:
    """The gmsh module, or an error that names what to install."""
    try:
        return import_module("gmsh")
    except ImportError as error:
        raise RomashkaError("gmsh is not installed. Install it with: pip install gmsh", bad_input=False) from error
    except OSError as error:
        raise RomashkaError(
            f"gmsh cannot load a system library ({error}). On Debian or Ubuntu run: sudo apt install libglu1-mesa "
            "libgl1 libxrender1 libxcursor1 libxft2 libxinerama1 libgomp1. On Fedora or Red Hat run: sudo dnf install "
            "mesa-libGLU libXrender libXcursor libXft libXinerama libgomp.",
            bad_input=False,
        ) from error


class _OnFirstUse:
    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):  # tools that inspect modules must not load gmsh
            raise AttributeError(name)
        return getattr(load_gmsh(), name)


gmsh: Any = _OnFirstUse()


def load_brep(brep: bytes) -> None:
    """Add the shapes of a BREP to the current model."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "solid.brep"
        path.write_bytes(brep)
        gmsh.model.occ.importShapes(str(path))
    gmsh.model.occ.synchronize()


def dump_brep() -> bytes:
    """The current model as a BREP. Loading it may number the faces otherwise."""
    gmsh.model.occ.synchronize()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "solid.brep"
        gmsh.write(str(path))
        return path.read_bytes()


def entity_tags(dimension: int) -> list[int]:
    """The model's points (0), curves (1), faces (2) or volumes (3), in gmsh's order."""
    return [tag for _, tag in gmsh.model.getEntities(dimension)]
