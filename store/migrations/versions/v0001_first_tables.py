"""The first tables."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    counters = ("revision", "owned", "last_session", "last_event", "pruned_event", "commits")
    head = op.create_table("head", *_integers(*counters))
    op.bulk_insert(head, [dict.fromkeys(counters, 0)])

    op.create_table(
        "policy_sets", _serial("revision"), *_integers("at"), sa.Column("digest", sa.LargeBinary), *_bytes("options")
    )
    op.create_index("policy_sets_by_age", "policy_sets", ["at"])
    op.create_table(
        "policy_files",
        *_integers("revision", "position"),
        *_bytes("name", "document"),
        sa.PrimaryKeyConstraint("revision", "position"),
        sqlite_with_rowid=False,
    )
    op.create_index("policy_files_by_document", "policy_files", ["document"])
    op.create_table("documents", *_bytes("digest", "body"), sa.PrimaryKeyConstraint("digest"))

    op.create_table(
        "attributes",
        *_bytes("entity_key", "name_key", "category", "entity", "id", "stored"),
        sa.PrimaryKeyConstraint("entity_key", "name_key"),
    )
    op.create_table("owned", *_bytes("name_key", "category", "id"), sa.PrimaryKeyConstraint("name_key"))
    op.create_table(
        "announcements", *_bytes("name_key", "category", "id"), *_integers("times"), sa.PrimaryKeyConstraint("name_key")
    )

    op.create_table(
        "sessions",
        _serial("number"),
        *_bytes("key"),
        sa.Column("state", sa.Text, nullable=False),
        *_integers("revision"),
        sa.Column("due_at", sa.BigInteger),
        sa.Column("finished_at", sa.BigInteger),
        *_bytes("id", "owner"),
        sa.Column("subject", sa.LargeBinary),
        sa.Column("resource", sa.LargeBinary),
        *_bytes("body"),
    )
    op.create_index("sessions_by_key", "sessions", ["key"], unique=True)
    op.create_index("sessions_by_revision", "sessions", ["revision"])
    op.create_index("sessions_active", "sessions", ["number"], **_where("state = 'active'"))
    op.create_index("sessions_due", "sessions", ["due_at", "number"], **_where("due_at IS NOT NULL"))
    op.create_index(
        "sessions_finished", "sessions", ["finished_at"], **_where("finished_at IS NOT NULL AND due_at IS NULL")
    )
    op.create_table("requests", _serial("session"), *_bytes("body"))
    op.create_table(
        "dependencies",
        *_integers("session"),
        *_bytes("name_key"),
        sa.Column("stated", sa.Boolean, nullable=False),
        *_bytes("entity_key"),
        sa.PrimaryKeyConstraint("session", "name_key", "stated", "entity_key"),
        sqlite_with_rowid=False,
    )
    op.create_index("dependencies_by_attribute", "dependencies", ["name_key", "stated", "entity_key", "session"])

    op.create_table("events", _serial("id"), *_integers("at"), *_bytes("owner_key", "owner", "session_id", "body"))
    op.create_index("events_by_owner", "events", ["owner_key", "id"])
    op.create_index("events_by_age", "events", ["at"])
    op.create_table(
        "replies", *_bytes("key"), *_integers("at"), *_bytes("call", "body"), sa.PrimaryKeyConstraint("key")
    )
    op.create_index("replies_by_age", "replies", ["at"])
    op.create_table("cursors", *_bytes("key", "name"), *_integers("position"), sa.PrimaryKeyConstraint("key"))


def _serial(name: str) -> sa.Column[int]:
    return sa.Column(name, sa.BigInteger().with_variant(sa.Integer(), "sqlite"), primary_key=True, autoincrement=False)


def _integers(*names: str) -> list[sa.Column[int]]:
    return [sa.Column(name, sa.BigInteger, nullable=False) for name in names]


def _bytes(*names: str) -> list[sa.Column[bytes]]:
    return [sa.Column(name, sa.LargeBinary, nullable=False) for name in names]


def _where(condition: str) -> dict[str, Any]:
    return {"sqlite_where": sa.text(condition), "postgresql_where": sa.text(condition)}
