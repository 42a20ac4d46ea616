"""A script that reads the mesh file named on its command line and writes its arrays to standard output."""

import io
import sys
from contextlib import redirect_stderr, redirect_stdout
from typing import Any

import meshio
import numpy as np


def main() -> None:
    try:
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
            mesh = meshio.read(sys.argv[1])
        blocks: dict[str, Any] = {
            f"{block.type} {index}": np.asarray(block.data, np.int64) for index, block in enumerate(mesh.cells)
        }
    except ModuleNotFoundError as error:
        sys.exit(f"this format needs another package: pip install {error.name}")
    except (Exception, SystemExit):
        sys.exit("it is damaged, cut short or of another format; save it again from the mesher")
    packed = io.BytesIO()
    np.savez(packed, points=np.asarray(mesh.points, np.float64), **blocks)
    sys.stdout.buffer.write(packed.getvalue())


if __name__ == "__main__":
    main()
