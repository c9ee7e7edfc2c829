"""The floor for POST /pdp: uvicorn with a handler that reads the body and answers nothing."""

import socket
from collections.abc import Awaitable, Callable
from typing import Any

import uvicorn


async def empty(scope: object, receive: Callable[[], Awaitable[Any]], send: Callable[[Any], Awaitable[None]]) -> None:
    while (await receive()).get("more_body"):
        pass
    await send({"type": "http.response.start", "status": 200, "headers": [(b"content-length", b"0")]})
    await send({"type": "http.response.body"})


if __name__ == "__main__":
    with socket.create_server(("127.0.0.1", 0)) as listener:
        print(f"Serving nothing at http://127.0.0.1:{listener.getsockname()[1]}", flush=True)
        config = uvicorn.Config(
            empty, lifespan="off", log_level="error", access_log=False, proxy_headers=False, server_header=False
        )
        uvicorn.Server(config).run([listener])
