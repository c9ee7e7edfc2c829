"""Settings files, and what their sources give a policy."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
import xacml_text as x
from xacml.language import ConfigError, Request
from xacml.pdp import PDP
from xacml.pip.config import Config

GRADE = 'keys.user = "subject.id"\nattributes.grade = "subject.grade"'
STAFF = x.policy(x.marked("ongoing-authorization", x.match("subject.grade", "staff")))


def written(folder, *tables):
    """A settings file with a [[source]] for each text."""
    (folder / "xacml.toml").write_text("".join(f"[[source]]\n{table}\n" for table in tables), encoding="utf-8")
    return folder / "xacml.toml"


def running(folder, *tables):
    return Config.load(written(folder, *tables))


def refusal(folder, *tables):
    """The errors, without the file's name, which each must begin with."""
    file = written(folder, *tables)
    with pytest.raises(ConfigError) as caught:
        Config.load(file)
    lines = str(caught.value).splitlines()
    assert all(line.startswith(f"{file}: ") and "; " in line for line in lines), lines
    return "\n".join(line.removeprefix(f"{file}: ") for line in lines).replace(f"{folder}/", "")


def given(config, subject="alice", name="subject.grade", datatype="string", **more):
    """The list of values that a policy gets, or the message that makes it Indeterminate."""
    echo = x.policy(x.rule(notices=[x.obligation("echo", x.assign("value", x.bag(name, datatype)))]))
    [result] = PDP.from_xml(echo, sources=config.sources).decide(Request(subject=subject, **more)).results
    if result.decision != "Permit":
        assert result.decision == "Indeterminate"
        return result.status.message
    return [
        each.value if datatype in ("string", "integer", "double", "boolean") else str(each.value)
        for each in result.obligations[0].assignments
    ]


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def do_GET(self):
        self.server.asked.append(self.path)
        self.server.headers = self.headers
        reply = self.server.reply(self)
        if reply is None:
            self.close_connection = True
            return
        status, body, headers = reply if isinstance(reply, tuple) else (200, json.dumps(reply).encode(), {})
        self.send_response(status)
        for name, value in ({"Content-Length": len(body)} | headers).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@contextmanager
def endpoint(tls=None):
    """A real server. `reply(handler)` gives JSON, or (status, body, headers), or None to hang up."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        server.url = f"http{'s' if tls else ''}://127.0.0.1:{server.server_port}"
        server.asked, server.reply, server.handle_error = [], lambda _: {"grade": "staff"}, lambda *_: None
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
