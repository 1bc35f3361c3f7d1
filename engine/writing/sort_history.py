"""Holds a history on disk while it is checked and sorted, so that its size costs no memory."""

import sqlite3
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter

from ...rules import Fault
from ...schedules import Instant
from ..model.errors import StorageError
from ..model.loaded_rulebook import LoadedRulebook
from ..model.records import RECORD_TYPES, ClockTicked
from ..model.rows import Row
from .intake import Admitted, conflict


class SortedHistory:
    def __init__(self, loaded: LoadedRulebook) -> None:
        self._loaded = loaded
        # An empty name gives a private file that is gone when it is closed.
        self._db = sqlite3.connect("")
        self._db.execute(
            "CREATE TABLE history (id, type, owner, at, recorded_at, shared, body, file, line)"
        )
        self.duplicates = 0
        self.exported_to: Instant | None = None
        """When the last of the engine's own records in the history was made, if it has any."""
        self.began = loaded.rulebook.revision

    def close(self) -> None:
        self._db.close()

    def fill(self, admitted: Iterable[Admitted], faults: list[Fault]) -> None:
        def values() -> Iterator[tuple[object, ...]]:
            for event, file, line in admitted:
                r = self._loaded.row(event, int((event.recorded_at or event.at).timestamp()))
                if r.type in RECORD_TYPES:
                    self.exported_to = max(r.recorded_at, self.exported_to or r.recorded_at)
                    if isinstance(event, ClockTicked) and event.live is None:
                        self.began = event.began or 1
                name = file and file.encode(errors="backslashreplace").decode()
                yield r.id, r.type, r.owner, r.at, r.recorded_at, r.shared, r.body, name, line

        try:
            self._db.executemany("INSERT INTO history VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", values())
            self._drop_repeats(faults)
            self._db.execute("CREATE INDEX by_time ON history (recorded_at)")
        except sqlite3.Error as error:
            raise StorageError(
                f"the history could not be sorted in a temporary file: {error}"
            ) from error

    def _drop_repeats(self, faults: list[Fault]) -> None:
        repeats = self._db.execute(
            "SELECT id, type, body, file, line, rowid FROM history WHERE id IN"
            " (SELECT id FROM history GROUP BY id HAVING count(*) > 1)"
            " ORDER BY id, recorded_at, rowid"
        )
        reread = self._loaded.journal_validator.reread
        spare: list[tuple[int]] = []
        for _, (first, *others) in groupby(repeats, itemgetter(0)):
            for _, kind, body, file, line, rowid in others:
                spare.append((rowid,))
                fault = body != first[2] and conflict(
                    reread(first[1], first[2]), Admitted(reread(kind, body), file, line)
                )
                faults += [fault] if fault else []
                self.duplicates += not fault
        self._db.executemany("DELETE FROM history WHERE rowid = ?", spare)

    def extent(self, until: Instant) -> tuple[int, Instant | None]:
        """How many events are recorded by then, and when the last is."""
        query = "SELECT count(*), max(recorded_at) FROM history WHERE recorded_at <= ?"
        return self._db.execute(query, [until]).fetchone()

    def rows(self, until: Instant) -> Iterator[Row]:
        found = self._db.execute(
            "SELECT id, type, owner, at, recorded_at, shared, body FROM history"
            " WHERE recorded_at <= ? ORDER BY recorded_at, rowid",
            [until],
        )
        for event_id, kind, owner, at, recorded_at, shared, body in found:
            yield Row(0, event_id, kind, owner, at, recorded_at, bool(shared), body)
