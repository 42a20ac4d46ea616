"""Finding out whether a window can open. VTK aborts the process when it cannot, so a child process tries first."""

import os
import subprocess
import sys

from ...core.errors import RomashkaError

PROBE_TIME_LIMIT = 60
# Where it finds no screen VTK may fall back on EGL or OSMesa, which would wait for ever behind an unseen window.
PROBE = """
import vtkmodules.vtkRenderingOpenGL2
from vtkmodules.vtkRenderingCore import vtkRenderWindow
window = vtkRenderWindow()
unseen = any(name in window.GetClassName() for name in ("EGL", "OSOpenGL"))
raise SystemExit(unseen or not window.SupportsOpenGL())
"""
INSTEAD = "The pictures are in report.html, and the .vtu files open in ParaView on any other machine."


def require_display() -> None:
    """Refuse unless there is a screen with working OpenGL."""
    if sys.platform.startswith("linux") and not os.environ.get("DISPLAY"):
        raise RomashkaError(f"There is no display to open a window on (DISPLAY is not set). {INSTEAD}", bad_input=False)
    try:
        probe = subprocess.run([sys.executable, "-P", "-c", PROBE], capture_output=True, timeout=PROBE_TIME_LIMIT)
    except subprocess.TimeoutExpired as error:
        raise RomashkaError(f"The display does not answer. {INSTEAD}", bad_input=False) from error
    if probe.returncode != 0:
        raise RomashkaError(
            "No window can be opened: the display cannot be reached, or lacks OpenGL 3.2 "
            f"(on Debian or Ubuntu, install libgl1 and libgl1-mesa-dri). {INSTEAD}",
            bad_input=False,
        )
