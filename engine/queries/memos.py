"""The office's memos, by topic. The journal only grows, so each is read and parsed once."""

import json
import threading
from datetime import datetime, tzinfo
from typing import Any

import sqlalchemy as sa

from ..model.reports import Memo
from ..storage.book_store import Store
from ..storage.schema import MEMOS, journal


class Memos:
    def __init__(self, topic: str, zone: tzinfo) -> None:
        self._topic, self._zone = topic, zone
        self._lock = threading.Lock()
        self._book: int = 0
        self._seen = 0
        self._all: list[Memo] = []
        self._standing: dict[str, Memo] = {}

    def all(self, store: Store) -> list[Memo]:
        with self._lock:
            self._catch_up(store)
            return list(self._all)

    def standing(self, store: Store) -> dict[str, Memo]:
        with self._lock:
            self._catch_up(store)
            return dict(self._standing)

    def _catch_up(self, store: Store) -> None:
        c, last = journal.c, store.head.journal_seq
        if last < self._seen or store.book != self._book:
            self._book, self._seen, self._all, self._standing = store.book, 0, [], {}
        if last == self._seen:
            return
        # Sifted by the database first, or a small topic would cost a parse of every contact.
        spelt = f'"topic":{json.dumps(self._topic, ensure_ascii=False)}'
        query = sa.select(c.seq, c.at, c.body).where(c.book == store.book, sa.text(MEMOS))
        query = query.where(c.seq > self._seen, c.body.contains(spelt, autoescape=True))
        rows: Any = store.connection.execute(query.where(c.seq <= last).order_by(c.seq)).all()
        for seq, at, body in rows:
            if (fields := json.loads(body))["topic"] == self._topic:
                said = {name: fields.get(name) for name in ("topic", "key", "value", "actor")}
                memo = Memo(seq=seq, at=datetime.fromtimestamp(at, self._zone), **said)
                self._all.append(memo)
                self._standing[memo.key] = memo
                if memo.value is None:
                    del self._standing[memo.key]
        self._seen = last
