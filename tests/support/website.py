"""The application behind a reverse proxy, and the proxy's clients."""

import http.client
import re
import ssl
from base64 import b64encode
from contextlib import closing
from http.server import BaseHTTPRequestHandler
from typing import ClassVar

from server import WAIT_SECONDS
from suites import CHECKOUT

WEBSITE = CHECKOUT / "sample-policies" / "website"
USERS = ["ann", "bob", "cy", "di", "ed"]
DETOURS = [
    "/public/../admin",
    "/admin/../public/a",
    "/public/%2e%2e/admin",
    "/public/..;/admin",
    "/public/..%2fadmin",
    "/public/..\\admin",
    "/public/%252e%252e/admin",
]


class Application(BaseHTTPRequestHandler):
    seen: ClassVar = []
    """The headers of each request that has reached it."""

    def do_GET(self):
        self.seen.append(self.headers)
        self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.send_response(200)
        self.end_headers()
        self.wfile.write(f"application {self.command} {self.path}".encode())

    do_POST = do_GET

    def log_message(self, *_):
        pass


def with_ports(text, server, application, port):
    """A proxy's settings, in which only the ports are changed."""
    ports = {"8080": server.port, "8000": application, "8081": port, "8443": port}
    return re.sub(r"(?<=127\.0\.0\.1:)\d+", lambda found: str(ports[found[0]]), text)


def basic(user, password="secret"):
    return "Basic " + b64encode(f"{user}:{password}".encode()).decode()


def with_password(port, path, user="ann", password="secret", method="GET", headers=()):
    connection = http.client.HTTPConnection("127.0.0.1", port, WAIT_SECONDS)
    return _fetch(connection, path, method, {"Authorization": basic(user, password)} | dict(headers))


def with_certificate(port, trusted, path, credentials=None, headers=()):
    """`trusted` is the file of the proxy's own certificate."""
    context = ssl.create_default_context(cafile=trusted)
    if credentials:
        (file := trusted.with_name("client.pem")).write_text(credentials.certificate + credentials.key)
        context.load_cert_chain(file)
    connection = http.client.HTTPSConnection("127.0.0.1", port, timeout=WAIT_SECONDS, context=context)
    return _fetch(connection, path, "GET", headers)


def _fetch(connection, path, method, headers):
    """The body of a 200, or else the status. Unlike httpx, this sends the path as it is written."""
    with closing(connection):
        connection.request(method, path, body=b"text" if method == "POST" else None, headers=dict(headers))
        reply = connection.getresponse()
        return reply.read().decode() if reply.status == 200 else reply.status
