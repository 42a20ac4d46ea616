from pathlib import Path

import numpy as np
import pytest

from romashka.core.errors import RomashkaError
from romashka.geometry.blading.options import Blading
from romashka.geometry.blading.reader import read_gas_path


@pytest.fixture(scope="session")
def read():
    return lambda keys, **more: read_gas_path(Blading(**keys | more))


@pytest.fixture(scope="session")
def refusal(read):
    def message(keys, **more):
        with pytest.raises(RomashkaError) as caught:
            read(keys, **more)
        return str(caught.value)

    return message


@pytest.fixture(scope="session")
def assert_same():
    """That a gas path holds the points of a sample."""

    def compare(path, sample):
        np.testing.assert_allclose(path.hub, sample.hub, atol=1e-9)
        np.testing.assert_allclose(path.shroud, sample.shroud, atol=1e-9)
        for blade, sections in zip(path.blades, sample.blades, strict=True):
            np.testing.assert_allclose(blade.sections, sections, atol=1e-9)

    return compare


@pytest.fixture(scope="session")
def edit():
    def change(file, old, new, count=1):
        text = Path(file).read_text()
        assert old in text
        Path(file).write_text(text.replace(old, new, count))

    return change
