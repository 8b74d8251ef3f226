"""A mirror's address may hold a password or a token. Neither reaches a log or a status."""

import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from urllib.parse import unquote, urlsplit

from warehouse.downloads.settings import DownloadSettings

# The first records each address; the second records headers, and so the address of a redirect.
REQUEST_LOGS = ("httpx", "httpcore.http11")
SHORTEST_SECRET = 6  # hiding the "1" of "?v=1" would only garble a message


@contextmanager
def requests_unlogged() -> Iterator[None]:
    def drop(record: logging.LogRecord) -> bool:
        return False

    for name in REQUEST_LOGS:
        logging.getLogger(name).addFilter(drop)
    try:
        yield
    finally:
        for name in REQUEST_LOGS:
            logging.getLogger(name).removeFilter(drop)


def without_secrets(text: str, settings: DownloadSettings) -> str:
    """Hide the private parts of the user's addresses.

    Our messages name only a host, but a reader may quote a reply that echoes its request.
    """
    for name, address in settings.model_dump(exclude_defaults=True).items():
        if name.endswith("_url"):
            parts = urlsplit(address)
            query = (pair.split("=", 1)[-1] for pair in parts.query.split("&"))
            for secret in (parts.username, parts.password, parts.path.rstrip("/"), *query):
                if secret and len(secret) >= SHORTEST_SECRET:
                    spellings = f"{re.escape(secret)}|{re.escape(unquote(secret))}"
                    text = re.sub(spellings, "***", text, flags=re.IGNORECASE)
    return text
