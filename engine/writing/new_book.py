"""Makes a live book with its first events and memos, whole or not at all."""

from collections.abc import Iterable, Mapping
from decimal import localcontext
from typing import Any, TypeAlias

import sqlalchemy as sa

from ...rules import Fault, Malformed
from ...rules.money import EXACT
from ..model.errors import GridcoverError, Refused
from ..model.journal_index import JournalIndex
from ..model.records import MemoRecorded, record_id, stamp
from ..storage.book_store import Store, add_book, lock_head
from ..storage.draft import Draft
from .intake import Input, admit, check_actor, refuse_if, sift
from .unit_of_work import UnitOfWork

Memos: TypeAlias = Mapping[tuple[str, str], Mapping[str, Any]]
"""By topic and key."""


def start_book(unit: UnitOfWork, events: Iterable[Input], memos: Memos, actor: str | None) -> None:
    loaded, name, malformed = unit.loaded, unit.name, list[Fault]()
    admitted, rulebook = list(admit(loaded.validator, events, malformed)), loaded.rulebook
    check_actor(actor)

    def make(connection: sa.Connection) -> None:
        add_book(connection, name, rulebook.name, loaded.stamp, rulebook.revision, live=True)
        head = lock_head(connection, name)
        if head is None or head.journal_seq or head.rulebook != rulebook.name:
            raise GridcoverError(f"the book {name} exists already; give the new one another name")
        draft, faults = (
            Draft(Store(connection, head), JournalIndex(loaded, head.began)),
            [*malformed],
        )
        new, _ = sift(draft, admitted, faults, actor and actor.strip())
        refuse_if(faults)
        now = unit.begin_live(draft)
        rows = [loaded.row(event, now) for event in new]
        for (topic, key), value in memos.items():
            memo = {"topic": topic, "key": key, "value": value, "actor": actor}
            id = record_id("memo", topic, key)
            rows.append(loaded.record(MemoRecorded, now, id=id, at=stamp(now), **memo))
        unit.finish_live(draft, rows, now)

    try:
        with localcontext(EXACT):
            unit.database.write(make)
    except Malformed as error:
        raise Refused(error.faults) from None
