"""The tables. Times are whole seconds in UTC, and money lives only inside JSON text."""

import sqlalchemy as sa

FORMAT = "2"
"""The Alembic revision that these tables are."""

VERSION_TABLE = "gridcover_alembic_version"

metadata = sa.MetaData()


def _book() -> sa.Column[int]:
    return sa.Column("book", sa.Integer, primary_key=True, autoincrement=False)


def _seq() -> sa.Column[int]:
    # Numbered under the book's lock: database sequences commit out of order and leave gaps.
    return sa.Column("seq", sa.BigInteger, primary_key=True, autoincrement=False)


def _partial(name: str, where: str, *columns: str) -> sa.Index:
    return sa.Index(name, *columns, sqlite_where=sa.text(where), postgresql_where=sa.text(where))


# Written out in queries too, since a bound value would keep the planner from a partial index.
SHARED = "shared = 1"
NOTICES = "type = 'notice.issued'"
NOTICES_DUE = "notices_due > 0"
AMISS = "attention > 0"
MEMOS = "type = 'memo.recorded'"

books = sa.Table(
    "gridcover_books",
    metadata,
    sa.Column("id", sa.Integer, primary_key=True),
    sa.Column("name", sa.Text, nullable=False, unique=True),
    sa.Column("rulebook", sa.Text, nullable=False),
    sa.Column("stamp", sa.Text, nullable=False),
    sa.Column("live", sa.SmallInteger, nullable=False),
    sa.Column("delivers", sa.SmallInteger, nullable=False),
    sa.Column("clock", sa.BigInteger, nullable=False),
    sa.Column("version", sa.BigInteger, nullable=False),
    sa.Column("journal_seq", sa.BigInteger, nullable=False),
    sa.Column("journal_hash", sa.Text, nullable=False),
    sa.Column("shared_seq", sa.BigInteger, nullable=False),
    sa.Column("log_seq", sa.BigInteger, nullable=False),
    sa.Column("log_hash", sa.Text, nullable=False),
    # The rulebook's revision that the book began under.
    sa.Column("began", sa.Integer, nullable=False, server_default="1"),
)

journal = sa.Table(
    "gridcover_journal",
    metadata,
    _book(),
    _seq(),
    sa.Column("id", sa.Text, nullable=False),
    sa.Column("type", sa.Text, nullable=False),
    sa.Column("owner", sa.Text, nullable=False),
    sa.Column("at", sa.BigInteger, nullable=False),
    sa.Column("recorded_at", sa.BigInteger, nullable=False),
    sa.Column("shared", sa.SmallInteger, nullable=False),
    sa.Column("body", sa.Text, nullable=False),
    sa.Column("hash", sa.Text, nullable=False),
    sa.Column("period", sa.BigInteger),
    sa.Index("gridcover_journal_id", "book", "id", unique=True),
    # By period first, so that a batch writes to a few pages of it and not one for each user.
    sa.Index("gridcover_journal_owner", "book", "period", "owner", "at"),
    _partial("gridcover_journal_shared", SHARED, "book", "seq"),
    _partial("gridcover_journal_notices", NOTICES, "book", "seq"),
    _partial("gridcover_journal_memos", MEMOS, "book", "seq"),
)

log = sa.Table(
    "gridcover_log",
    metadata,
    _book(),
    _seq(),
    sa.Column("owner", sa.Text, nullable=False),
    sa.Column("at", sa.BigInteger, nullable=False),
    sa.Column("retracts", sa.BigInteger),
    sa.Column("body", sa.Text, nullable=False),
    sa.Column("hash", sa.Text, nullable=False),
    sa.Index("gridcover_log_owner", "book", "owner", "at"),
    _partial("gridcover_log_retracts", "retracts IS NOT NULL", "book", "retracts"),
)

# `state` holds the account with its deadlines. The other columns repeat parts of it for queries.
accounts = sa.Table(
    "gridcover_accounts",
    metadata,
    _book(),
    sa.Column("owner", sa.Text, primary_key=True),
    sa.Column("wake_at", sa.BigInteger, nullable=False),
    sa.Column("registered", sa.SmallInteger, nullable=False),
    sa.Column("label", sa.Text, nullable=False),
    sa.Column("cover", sa.Text, nullable=False),
    sa.Column("payment", sa.Text, nullable=False),
    sa.Column("attention", sa.Integer, nullable=False),
    sa.Column("urgency", sa.Double, nullable=False),
    sa.Column("state", sa.LargeBinary, nullable=False),
    sa.Column("notices_due", sa.Integer, nullable=False, server_default="0"),
    sa.Column("amiss_since", sa.BigInteger, nullable=False, server_default="0"),
    # The book's version when the state was saved, so that a reader sees which have changed.
    sa.Column("version", sa.BigInteger, nullable=False, server_default="0"),
    sa.Index("gridcover_accounts_wake", "book", "wake_at"),
    _partial("gridcover_accounts_notices_due", NOTICES_DUE, "book"),
    _partial("gridcover_accounts_amiss", AMISS, "book", "amiss_since"),
)

snapshots = sa.Table(
    "gridcover_snapshots",
    metadata,
    _book(),
    sa.Column("owner", sa.Text, primary_key=True),
    sa.Column("at", sa.BigInteger, primary_key=True, autoincrement=False),
    sa.Column("state", sa.LargeBinary, nullable=False),
)

outbox = sa.Table(
    "gridcover_outbox",
    metadata,
    _book(),
    sa.Column("notice", sa.Text, primary_key=True),
    sa.Column("recipient", sa.Text, primary_key=True),
    sa.Column("seq", sa.BigInteger, nullable=False),
    sa.Column("owner", sa.Text, nullable=False),
    sa.Column("state", sa.Text, nullable=False),
    sa.Column("attempts", sa.Integer, nullable=False),
    sa.Column("next_at", sa.BigInteger, nullable=False),
    sa.Column("channels_done", sa.Text, nullable=False),
    sa.Column("error", sa.Text),
    sa.Column("delivered_at", sa.BigInteger),
    sa.Index("gridcover_outbox_state", "book", "state", "seq"),
)

# The texts and PDFs of letters as they were sent. The journal holds their hashes.
documents = sa.Table(
    "gridcover_documents",
    metadata,
    _book(),
    sa.Column("sha256", sa.Text, primary_key=True),
    sa.Column("content", sa.LargeBinary, nullable=False),
)

tokens = sa.Table(
    "gridcover_tokens",
    metadata,
    sa.Column("hash", sa.Text, primary_key=True),
    sa.Column("name", sa.Text, nullable=False),
    sa.Column("books", sa.Text, nullable=False),
    sa.Column("writable", sa.SmallInteger, nullable=False),
    sa.Column("created_at", sa.BigInteger, nullable=False),
    sa.Column("revoked_at", sa.BigInteger),
    sa.Column("role", sa.Text),
    sa.Column("owner", sa.Text),
    sa.Column("expires_at", sa.BigInteger),
    sa.Index(
        "gridcover_tokens_name",
        "name",
        unique=True,
        sqlite_where=sa.text("revoked_at IS NULL"),
        postgresql_where=sa.text("revoked_at IS NULL"),
    ),
)

sessions = sa.Table(
    "gridcover_sessions",
    metadata,
    sa.Column("hash", sa.Text, primary_key=True),
    sa.Column("token", sa.Text, nullable=False),
    sa.Column("purpose", sa.Text, nullable=False),
    sa.Column("expires_at", sa.BigInteger, nullable=False),
    sa.Column("claims", sa.Text),
)
