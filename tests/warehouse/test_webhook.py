import json
import logging
import threading
import traceback
from datetime import date
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from warehouse import webhook
from warehouse.errors import PensionsError


class Receiver(BaseHTTPRequestHandler):
    """Answers with the status that ends the path, and hangs up if there is none."""

    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        self.server.received.append((self.headers["Content-Type"], json.loads(body)))
        if status := self.path.rpartition("/")[2]:
            self.send_response_only(int(status))
            self.end_headers()


@pytest.fixture
def receiver(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    with HTTPServer(("127.0.0.1", 0), Receiver) as server:
        server.received, server.url = [], f"http://127.0.0.1:{server.server_port}/hunter2"
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.shutdown()


def test_the_payload_arrives_as_json_and_the_address_is_not_logged(receiver, caplog):
    caplog.set_level(logging.DEBUG)
    webhook.notify(f"{receiver.url}/204", {"text": 'Añasco "failed"', "day": date(2024, 1, 2)})
    payload = {"text": 'Añasco "failed"', "day": "2024-01-02"}
    assert receiver.received == [("application/json", payload)]
    assert "hunter2" not in caplog.text


@pytest.mark.parametrize(
    ("address", "problem"),
    [
        ("{}/500", "status 500"),
        ("{}/302", "status 302"),
        ("{}/", "could not be reached"),
        ("hunter2", "could not be reached"),
        ("http://127.0.0.1:hunter2", "could not be reached"),
    ],
)
def test_a_failure_is_explained_without_the_address(receiver, address, problem):
    with pytest.raises(PensionsError, match=problem) as caught:
        webhook.notify(address.format(receiver.url), {})
    assert "hunter2" not in "".join(traceback.format_exception(caught.value))
