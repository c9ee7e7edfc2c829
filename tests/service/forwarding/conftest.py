import threading
from http.server import ThreadingHTTPServer

import pytest
from website import Application


@pytest.fixture(scope="module")
def application():
    with ThreadingHTTPServer(("127.0.0.1", 0), Application) as server:
        threading.Thread(target=server.serve_forever, args=[0.02]).start()
        yield server.server_port
        server.shutdown()
