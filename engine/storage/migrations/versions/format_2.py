"""Format 2. It only adds: nothing that format 1 stored is changed."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "2"
down_revision = "1"


def _column(table: str, name: str, kind: Any, default: str | None = None) -> None:
    column = sa.Column[Any](name, kind, nullable=default is None, server_default=default)
    op.add_column(f"gridcover_{table}", column)


def _index(table: str, name: str, columns: str, where: str = "") -> None:
    clause = sa.text(where) if where else None
    op.create_index(
        f"gridcover_{table}_{name}",
        f"gridcover_{table}",
        columns.split(),
        sqlite_where=clause,
        postgresql_where=clause,
    )


def upgrade() -> None:
    op.create_table(
        "gridcover_documents",
        sa.Column("book", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("sha256", sa.Text, primary_key=True),
        sa.Column("content", sa.LargeBinary, nullable=False),
    )
    _column("books", "began", sa.Integer, "1")
    _index("journal", "memos", "book seq", "type = 'memo.recorded'")
    _column("tokens", "role", sa.Text)
    _column("tokens", "owner", sa.Text)
    _column("tokens", "expires_at", sa.BigInteger)
    _column("sessions", "claims", sa.Text)
    _column("accounts", "notices_due", sa.Integer, "0")
    _column("accounts", "amiss_since", sa.BigInteger, "0")
    _column("accounts", "version", sa.BigInteger, "0")
    _index("accounts", "notices_due", "book", "notices_due > 0")
    _index("accounts", "amiss", "book amiss_since", "attention > 0")
