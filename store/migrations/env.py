"""Alembic runs this for `schema.upgrade`, which holds the lock and the transaction."""

from alembic import context

context.configure(**context.config.attributes)
context.run_migrations()
