"""Format 1: the first schema."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "1"
down_revision = None

BIG, INT, FLAG, TEXT, BYTES = sa.BigInteger, sa.Integer, sa.SmallInteger, sa.Text, sa.LargeBinary


def _table(name: str, key: str, /, *, nullable: str = "", **columns: Any) -> None:
    op.create_table(
        f"gridcover_{name}",
        *(sa.Column(c, kind, nullable=c in nullable.split()) for c, kind in columns.items()),
        sa.PrimaryKeyConstraint(*key.split()),
    )


def _index(table: str, name: str, columns: str, where: str = "", *, unique: bool = False) -> None:
    clause = sa.text(where) if where else None
    op.create_index(
        f"gridcover_{table}_{name}",
        f"gridcover_{table}",
        columns.split(),
        unique=unique,
        sqlite_where=clause,
        postgresql_where=clause,
    )


def upgrade() -> None:
    op.create_table(
        "gridcover_books",
        sa.Column("id", INT, primary_key=True),
        sa.Column("name", TEXT, nullable=False, unique=True),
        *(sa.Column(name, TEXT, nullable=False) for name in ("rulebook", "stamp")),
        *(sa.Column(name, FLAG, nullable=False) for name in ("live", "delivers")),
        *(sa.Column(name, BIG, nullable=False) for name in ("clock", "version", "journal_seq")),
        sa.Column("journal_hash", TEXT, nullable=False),
        *(sa.Column(name, BIG, nullable=False) for name in ("shared_seq", "log_seq")),
        sa.Column("log_hash", TEXT, nullable=False),
    )
    # fmt: off
    _table(
        "journal", "book seq", nullable="period", book=INT, seq=BIG, id=TEXT, type=TEXT,
        owner=TEXT, at=BIG, recorded_at=BIG, shared=FLAG, body=TEXT, hash=TEXT, period=BIG,
    )
    _table(
        "log", "book seq", nullable="retracts", book=INT, seq=BIG, owner=TEXT, at=BIG,
        retracts=BIG, body=TEXT, hash=TEXT,
    )
    _table(
        "accounts", "book owner", book=INT, owner=TEXT, wake_at=BIG, registered=FLAG, label=TEXT,
        cover=TEXT, payment=TEXT, attention=INT, urgency=sa.Double, state=BYTES,
    )
    _table("snapshots", "book owner at", book=INT, owner=TEXT, at=BIG, state=BYTES)
    _table(
        "outbox", "book notice recipient", nullable="error delivered_at", book=INT, notice=TEXT,
        recipient=TEXT, seq=BIG, owner=TEXT, state=TEXT, attempts=INT, next_at=BIG,
        channels_done=TEXT, error=TEXT, delivered_at=BIG,
    )
    _table(
        "tokens", "hash", nullable="revoked_at", hash=TEXT, name=TEXT, books=TEXT, writable=FLAG,
        created_at=BIG, revoked_at=BIG,
    )
    _table("sessions", "hash", hash=TEXT, token=TEXT, purpose=TEXT, expires_at=BIG)
    # fmt: on
    _index("journal", "id", "book id", unique=True)
    _index("journal", "owner", "book period owner at")
    _index("journal", "shared", "book seq", "shared = 1")
    _index("journal", "notices", "book seq", "type = 'notice.issued'")
    _index("log", "owner", "book owner at")
    _index("log", "retracts", "book retracts", "retracts IS NOT NULL")
    _index("accounts", "wake", "book wake_at")
    _index("outbox", "state", "book state seq")
    _index("tokens", "name", "name", "revoked_at IS NULL", unique=True)
