import os
import ssl
import subprocess
import threading
import urllib.request
from http.server import HTTPServer, SimpleHTTPRequestHandler
from shutil import which
from unittest import mock

import httpx
import pytest

from tests.proxy import Proxy
from tests.support import require
from warehouse.network import keep_loopback_off_the_proxy, open_client


@pytest.fixture(autouse=True)
def no_inherited_proxy():
    own = {name: text for name, text in os.environ.items() if not name.lower().endswith("_proxy")}
    with mock.patch.dict(os.environ, own, clear=True):
        yield


def test_publishers_are_reached_through_the_proxy_and_loopback_is_not():
    with Proxy(b"by proxy") as proxy, Proxy(b"direct") as local:
        os.environ["HTTP_PROXY"] = proxy.address
        with open_client() as client:
            assert client.get("http://publisher.invalid/file").text == "by proxy"
            assert client.get(local.address).text == "direct"
        assert httpx.get(local.address).text == "by proxy"  # as Prefect's client would
        keep_loopback_off_the_proxy()
        assert httpx.get(local.address).text == "direct"


def test_the_users_own_exceptions_are_kept():
    os.environ.update(HTTP_PROXY="http://127.0.0.1:1", NO_PROXY="intranet.invalid")
    keep_loopback_off_the_proxy()
    assert urllib.request.getproxies()["no"] == "intranet.invalid,127.0.0.1,localhost,::1"


def test_the_systems_proxy_is_not_hidden(monkeypatch):
    """On Windows and macOS, Python asks the system only when the environment names nothing."""
    system = {"https": "http://127.0.0.1:1"}
    in_environment = urllib.request.getproxies_environment
    monkeypatch.setattr(urllib.request, "getproxies", lambda: in_environment() or dict(system))
    keep_loopback_off_the_proxy()
    assert urllib.request.getproxies()["https"] == system["https"]


def test_an_authority_of_the_system_is_trusted(tmp_path, monkeypatch):
    require(which("openssl"), "openssl is not installed")
    key, certificate = tmp_path / "key", tmp_path / "certificate"
    request = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=office"
    names = ["-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run([*request.split(), *names, "-keyout", key, "-out", certificate], check=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    with HTTPServer(("127.0.0.1", 0), SimpleHTTPRequestHandler) as server:
        server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        address = f"https://127.0.0.1:{server.server_port}/absent"
        with open_client() as client, pytest.raises(httpx.ConnectError, match="VERIFY_FAILED"):
            client.get(address)
        # In place of the system's store, to which a test may not add.
        monkeypatch.setattr(
            ssl.SSLContext, "load_default_certs", lambda own: own.load_verify_locations(certificate)
        )
        with open_client() as client:
            assert client.get(address).status_code == 404
        server.shutdown()
