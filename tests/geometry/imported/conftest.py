import pytest

from romashka.geometry.imported.options import WheelFile
from romashka.geometry.imported.reader import import_wheel


@pytest.fixture(scope="session")
def bring():
    return lambda path, **keys: import_wheel(path, WheelFile(**keys))
