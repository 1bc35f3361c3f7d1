"""Who may use the API and the console: named tokens, and the sessions made from them."""

import json
import re
import secrets
import time
from collections.abc import Collection, Mapping
from datetime import UTC, datetime
from hashlib import sha256
from typing import Any, Literal, TypeAlias, get_args

import sqlalchemy as sa

from ...rules import Fault
from ...rules.faults import quoted, suggestion
from ..model.errors import NotFound, Refused
from ..model.reports import Moment, Report
from .schema import books as shelved
from .schema import sessions, tokens
from .transactions import Database

Role: TypeAlias = Literal["reader", "clerk", "approver", "administrator"]
ROLES: tuple[Role, ...] = get_args(Role)
"""Each may do all that those before it may."""

# Real time, whatever clock the books are given.
_LIFETIME = {"session": 12 * 3600, "login": 12 * 3600, "link": 3600}
_SECRET = re.compile(r"gc[tsl]_[0-9a-f]{64}").fullmatch

_IN_FORCE = sa.select(tokens).where(tokens.c.revoked_at.is_(None))
_USABLE = _IN_FORCE.where(
    sa.or_(tokens.c.expires_at.is_(None), tokens.c.expires_at > sa.bindparam("now"))
)
_BY_HASH = _USABLE.where(tokens.c.hash == sa.bindparam("hash"))


class Token(Report):
    """What a token allows. With `books` None it opens every book, those made later included."""

    name: str
    books: list[str] | None
    writable: bool
    created_at: Moment
    revoked_at: Moment | None
    role: Role = "reader"
    user: str | None = None
    """The one user that it sees, if it is limited to one."""
    expires_at: Moment | None = None

    def holds(self, role: Role) -> bool:
        return ROLES.index(self.role) >= ROLES.index(role)

    def opens(self, book: str) -> bool:
        return self.books is None or book in self.books


class Tokens:
    """Only hashes are stored. A secret is 256 random bits, so a fast hash is enough."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def create(
        self,
        name: str,
        *,
        books: Collection[str] | None = None,
        writable: bool = False,
        role: Role | None = None,
        user: str | None = None,
        expires_at: datetime | None = None,
    ) -> str:
        """The new token's secret, which cannot be had again.

        Without a `role` it is a reader's, or if `writable` an administrator's. With `user` it
        reads that user's position in one book, and nothing else.
        """
        role = role or ("administrator" if writable else "reader")
        _check(role, user, expires_at)
        name, secret = name.strip(), _new("gct")
        if not (0 < len(name) <= 200 and name.isprintable()):
            cause = f"{quoted(name)} is no name: use up to 200 printable characters"
            raise Refused([Fault(cause, "name")])
        scope = None if books is None else sorted({books} if isinstance(books, str) else {*books})
        if scope == []:
            raise Refused([Fault("is empty; a token must open some book", "books")])

        def add(connection: sa.Connection) -> None:
            known = list(connection.scalars(sa.select(shelved.c.name)))
            for book in scope or ():
                if book not in known:
                    raise NotFound(f"there is no book {quoted(book)}{suggestion(book, known)}")
            opened = scope or known
            if user is not None and len(opened) != 1:
                raise Refused([Fault("name the one book that the user is in", "books")])
            # A token that has expired gives up its name.
            lapsed = tokens.c.revoked_at.is_(None) & (tokens.c.expires_at <= int(time.time()))
            ended = tokens.update().values(revoked_at=tokens.c.expires_at)
            connection.execute(ended.where(lapsed, tokens.c.name == name))
            holder = connection.execute(_IN_FORCE.where(tokens.c.name == name)).first()
            if holder is None:
                connection.execute(
                    tokens.insert().values(
                        hash=_hash(secret),
                        name=name,
                        books=json.dumps(scope if user is None else opened),
                        writable=int(role != "reader"),
                        role=role,
                        owner=user,
                        expires_at=expires_at and int(expires_at.timestamp()),
                        created_at=int(time.time()),
                    )
                )
            elif holder.hash != _hash(secret):  # ours, if the connection dropped at the commit
                raise Refused([Fault(f"a token named {quoted(name)} exists; revoke it first")])

        self._database.write(add)
        return secret

    def all(self) -> list[Token]:
        """Oldest first, the revoked included."""
        query = sa.select(tokens).order_by(tokens.c.created_at, tokens.c.name)
        return [_token(row) for row in self._database.read(lambda c: c.execute(query).all())]

    def revoke(self, name: str) -> None:
        """Ends the token and its sessions at once. Its name is free again."""

        def end(connection: sa.Connection) -> None:
            hashes = {row.name: row.hash for row in connection.execute(_IN_FORCE)}
            found = hashes.get(name.strip())
            if found is None:
                near = suggestion(name, hashes)
                raise NotFound(f"no token named {quoted(name)} is in force{near}")
            ended = tokens.update().values(revoked_at=int(time.time()))
            connection.execute(ended.where(tokens.c.hash == found))
            connection.execute(sessions.delete().where(sessions.c.token == found))

        self._database.write(end)

    def revoke_all(self) -> list[str]:
        """Ends every token and session, as a restore calls for, and names the tokens."""

        def end(connection: sa.Connection) -> list[str]:
            names = sorted(row.name for row in connection.execute(_IN_FORCE))
            ended = tokens.update().values(revoked_at=int(time.time()))
            connection.execute(ended.where(tokens.c.revoked_at.is_(None)))
            connection.execute(sessions.delete())
            return names

        return self._database.write(end)

    def find(self, secret: str) -> Token | None:
        """The token with this secret, unless it is revoked or has expired."""
        if not _SECRET(secret):
            return None
        wanted = {"hash": _hash(secret), "now": int(time.time())}
        row = self._database.read(lambda connection: connection.execute(_BY_HASH, wanted).first())
        return None if row is None else _token(row)

    def link(self, secret: str) -> str:
        """A code that stands for the token at one sign-in, within the hour."""
        if self.find(secret) is None:
            raise NotFound("the token is unknown or revoked")
        return self._database.write(lambda connection: _open(connection, _hash(secret), "link"))

    def sign_in(self, secret: str) -> str | None:
        """A new session's secret, for a token's or a link's. None if that is not good."""
        # Checked by a read first, so that a stranger cannot take the write lock.
        if self.find(secret):
            return self._database.write(lambda c: _open(c, _hash(secret), "session"))
        if (row := self._holder(secret, "link")) is None:
            return None

        def spend(connection: sa.Connection) -> str | None:
            spent = connection.execute(sessions.delete().where(sessions.c.hash == _hash(secret)))
            return _open(connection, row.hash, "session") if spent.rowcount else None

        return self._database.write(spend)

    def signed_in(self, session: str) -> Token | None:
        row = self._holder(session, "session")
        return None if row is None else _token(row)

    def log_in(self, claims: Mapping[str, Any]) -> str:
        """A new session's secret, for someone whom an identity provider has vouched for."""
        return self._database.write(lambda c: _open(c, "", "login", json.dumps(claims)))

    def logged_in(self, session: str) -> dict[str, Any] | None:
        """The claims that `log_in` was given."""
        if not _SECRET(session):
            return None
        query = sa.select(sessions.c.claims).where(_lasting(session, "login"))
        claims = self._database.read(lambda connection: connection.scalar(query))
        return None if claims is None else json.loads(claims)

    def sign_out(self, session: str) -> None:
        ended = sessions.delete().where(sessions.c.hash == _hash(session))
        self._database.write(lambda connection: connection.execute(ended))

    def _holder(self, secret: str, purpose: str) -> Any:
        if not _SECRET(secret):
            return None
        joined = _USABLE.join(sessions, sessions.c.token == tokens.c.hash)
        query, now = joined.where(_lasting(secret, purpose)), {"now": int(time.time())}
        return self._database.read(lambda connection: connection.execute(query, now).first())


def _check(role: str, user: str | None, expires_at: datetime | None) -> None:
    if role not in ROLES:
        raise Refused([Fault(f"{quoted(role)} is none of {', '.join(ROLES)}", "role")])
    if user is not None and not (user and user.isprintable()):
        raise Refused([Fault(f"{quoted(user)} is no user's id", "user")])
    if user is not None and role != "reader":
        raise Refused([Fault("a token that is limited to one user can only read", "role")])
    if expires_at is not None and expires_at.tzinfo is None:
        raise Refused([Fault("has no time zone", "expires_at")])
    if expires_at is not None and expires_at.timestamp() <= time.time():
        raise Refused([Fault("is in the past", "expires_at")])


def _lasting(secret: str, purpose: str) -> sa.ColumnElement[bool]:
    return sa.and_(
        sessions.c.hash == _hash(secret),
        sessions.c.purpose == purpose,
        sessions.c.expires_at > int(time.time()),
    )


def _new(prefix: str) -> str:
    return f"{prefix}_{secrets.token_hex(32)}"


def _hash(secret: str) -> str:
    return sha256(secret.encode(errors="replace")).hexdigest()


def _open(connection: sa.Connection, token: str, purpose: str, claims: str | None = None) -> str:
    secret, now = _new("gcl" if purpose == "link" else "gcs"), int(time.time())
    connection.execute(sessions.delete().where(sessions.c.expires_at <= now))
    connection.execute(
        sessions.insert().values(
            hash=_hash(secret),
            token=token,
            purpose=purpose,
            expires_at=now + _LIFETIME[purpose],
            claims=claims,
        )
    )
    return secret


def _token(row: Any) -> Token:
    return Token(
        name=row.name,
        books=json.loads(row.books),
        writable=bool(row.writable),
        # A token of format 1 has no role, and keeps all that it could do.
        role=row.role or ("administrator" if row.writable else "reader"),
        user=row.owner,
        expires_at=None if row.expires_at is None else datetime.fromtimestamp(row.expires_at, UTC),
        created_at=datetime.fromtimestamp(row.created_at, UTC),
        revoked_at=None if row.revoked_at is None else datetime.fromtimestamp(row.revoked_at, UTC),
    )
