"""Telling someone about a bad night. A webhook's address is a secret: it is never shown."""

import json
import logging
from typing import Any

import httpx

from warehouse.errors import PensionsError
from warehouse.network import open_client

TIMEOUT_SECONDS = 15


def notify(url: str, payload: dict[str, Any]) -> None:
    """POST the payload as JSON. Slack and its like show the payload's `text`."""
    request_log = logging.getLogger("httpx")  # it records the address of each request
    was_disabled, request_log.disabled = request_log.disabled, True
    try:
        with open_client(timeout=TIMEOUT_SECONDS) as client:
            response = client.post(
                url,
                content=json.dumps(payload, default=str),
                headers={"Content-Type": "application/json"},
            )
    except (httpx.HTTPError, httpx.InvalidURL, ValueError, OSError) as error:
        raise _failure(f"could not be reached ({type(error).__name__})") from None
    finally:
        request_log.disabled = was_disabled
    if not response.is_success:
        raise _failure(f"answered with status {response.status_code}")


def _failure(problem: str) -> PensionsError:
    return PensionsError(f"The webhook {problem}. Check `webhook` under [schedule].")
