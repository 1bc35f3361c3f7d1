"""Writes a stored book of the present format for each rulebook, as SQLite's own SQL dump.

    PYTHONPATH=tests .venv/bin/python tests/storage/formats/make.py

Run it once for each new format. The books of a released format are never made again.
"""

import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from storage.histories import RULEBOOKS, lived

from gridcover.engine.storage.schema import FORMAT


def main():
    folder = Path(__file__).parent / FORMAT
    folder.mkdir(exist_ok=True)
    for rulebook in RULEBOOKS:
        with tempfile.TemporaryDirectory() as scratch:
            path = Path(scratch) / "book.db"
            with lived(path, rulebook)[0] as book:
                checked = book.verify()
            assert checked.ok, checked.findings
            with closing(sqlite3.connect(path)) as stored:
                lines = [f"-- head {checked.head}", *stored.iterdump(), ""]
        (folder / f"{rulebook}.sql").write_text("\n".join(lines), encoding="utf-8")


if __name__ == "__main__":
    main()
