"""Running a Python script on an X screen of its own."""

import json
import subprocess
import sys

import pytest

# Without -noreset the server restarts whenever its last client leaves, and meanwhile refuses the next. VTK connects
# and leaves several times before it opens a window.
SERVER = "-screen 0 1280x800x24 -noreset"

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="only X11 lets a test choose the display")


def seen_on_screen(needs, *arguments):
    """The JSON that the script prints last."""
    command = [needs("xvfb-run"), "-a", "-s", SERVER, sys.executable, *arguments]
    return json.loads(subprocess.check_output(command, text=True, timeout=300).splitlines()[-1])
