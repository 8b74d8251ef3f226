"""Reaching out from an office network: through its proxy, and trusting what the system trusts."""

import os
import sys
import urllib.request
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import ssl

    import httpx

LOOPBACK = ("127.0.0.1", "localhost", "::1")


def open_client(**options: Any) -> "httpx.Client":
    """A client that uses the environment's or the system's proxy for all but this machine."""
    import httpx

    direct = (f"all://[{host}]" if ":" in host else f"all://{host}" for host in LOOPBACK)
    return httpx.Client(verify=_trusted(), mounts=dict.fromkeys(direct), **options)


def keep_loopback_off_the_proxy() -> None:
    """For libraries whose clients we do not make, and for the processes that they start."""
    proxies = urllib.request.getproxies()
    exceptions = [host.strip() for host in proxies.pop("no", "").split(",") if host.strip()]
    if not proxies or "*" in exceptions:
        return
    # On Windows and macOS, `no_proxy` alone would hide the system's proxy from the downloads.
    os.environ.update({f"{scheme}_proxy": address for scheme, address in proxies.items()})
    os.environ["no_proxy"] = ",".join(dict.fromkeys([*exceptions, *LOOPBACK]))


def _trusted() -> "ssl.SSLContext":
    """The system's authorities, which include an office's own, and those that httpx trusts."""
    import httpx

    if sys.platform == "darwin" and not os.environ.get("SSL_CERT_FILE"):
        import ssl

        import truststore

        return truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context = httpx.create_ssl_context()
    context.load_default_certs()
    return context
