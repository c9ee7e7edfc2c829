"""The HTTP interface: thin ASGI handlers, because a framework would cost more than a decision does."""
