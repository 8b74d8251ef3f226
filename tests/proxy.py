"""An office's proxy on loopback. It answers every request itself, and passes none on."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class Proxy(ThreadingHTTPServer):
    def __init__(self, body=b""):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.body, self.requests = body, []
        self.address = f"http://127.0.0.1:{self.server_port}"
        self.environment = {"http_proxy": self.address, "https_proxy": self.address, "no_proxy": ""}
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def __exit__(self, *exception):
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        self.send_response_only(200 if self.server.body else 502)
        self.send_header("Content-Length", len(self.server.body))
        self.end_headers()
        self.wfile.write(self.server.body)

    do_POST = do_CONNECT = do_GET
