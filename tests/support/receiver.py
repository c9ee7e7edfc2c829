"""A receiver of webhooks, on loopback."""

import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from xacml.pep.webhooks import verify


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        receiver, status = self.server, self.server.status
        body = self.rfile.read(int(self.headers["Content-Length"]))
        receiver.attempts.append((status, self.path, dict(self.headers), body))
        if status is None:
            receiver.closed.wait()
            return
        self.send_response(status)
        self.send_header("Location", "/elsewhere")
        self.send_header("Content-Length", "0")
        self.end_headers()

    def log_message(self, *_):
        pass


class Receiver(ThreadingHTTPServer):
    """It answers with `status`, or with None not at all. `attempts` holds each one's status, path, headers and body."""

    def __init__(self, status):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.status, self.attempts, self.closed = status, [], threading.Event()

    def news(self, secret):
        """The id and the state in each delivery that it has taken, whose signatures must be good."""
        sessions = [verify(secret, headers, body) for status, _, headers, body in self.attempts if status == 200]
        return [(session.id, session.state) for session in sessions]


@contextmanager
def receiving(status=200):
    with Receiver(status) as receiver:
        threading.Thread(target=receiver.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield receiver
        finally:
            receiver.closed.set()
            receiver.shutdown()
