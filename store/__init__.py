"""Durable state, in SQLite or PostgreSQL."""

from .snapshot import Snapshot
from .store import Store
from .transaction import Transaction

__all__ = ["Snapshot", "Store", "Transaction"]
