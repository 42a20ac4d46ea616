"""The wheel holds every tracked file of the package, and nothing else."""

import subprocess
import sys
import zipfile

OUTSIDE = (
    "tests/",
    "docs/",
    "benchmarks/",
    ".",
    "README.md",
    "LICENSE",
    "pyproject.toml",
    "constraints.txt",
    "mkdocs.yml",
    "MANIFEST",
)

tracked = subprocess.run(["git", "ls-files"], capture_output=True, text=True, check=True).stdout.splitlines()
wanted = {f"romashka/{name}" for name in tracked if not name.startswith(OUTSIDE)}
held = {name for name in zipfile.ZipFile(sys.argv[1]).namelist() if ".dist-info/" not in name}
if held != wanted:
    sys.exit(f"The wheel lacks {sorted(wanted - held)} and has too many: {sorted(held - wanted)}")
print(f"The wheel holds the package's {len(held)} files.")
