import pytest

from romashka.geometry.importing.options import WheelFile
from romashka.geometry.importing.wheel import import_wheel


@pytest.fixture(scope="session")
def bring():
    return lambda path, **keys: import_wheel(path, WheelFile(**keys))
