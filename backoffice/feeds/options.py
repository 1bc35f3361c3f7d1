"""What the operator says about a file where its content cannot."""

import io
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from pathlib import Path

from ...rules import quoted
from . import limits
from .text import encoding_of

IGNORE = "ignore"
"""The mapping's name for columns to leave out, one header a line."""
SETTINGS = ("table", "date_order", "decimal")
"""What a mapping may say of a table besides its columns."""


@dataclass(frozen=True)
class Options:
    """Raises `ValueError`, naming the flag, for a value that is not one of its choices."""

    columns: Mapping[str, str] = field(default_factory=dict[str, str])
    """Field to header. An empty header says that the field is to be read from no column.

    A field written `FILE:FIELD` is for that file alone; the name may be a pattern such as `bank*`.
    """
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    remembered: bool = True
    """Whether the layouts that the book remembers apply."""
    correct: bool = False
    """Whether a row that has changed takes the place of the event that stood for it."""

    def __post_init__(self) -> None:
        if self.date_order not in (None, "dmy", "mdy", "ymd"):
            raise ValueError(f"--date-order is dmy, mdy or ymd, not {quoted(self.date_order)}")
        if self.decimal not in (None, "point", "comma"):
            raise ValueError(f"--decimal is point or comma, not {quoted(self.decimal)}")
        if self.encoding is not None:
            try:
                "a".encode(self.encoding)
            except (LookupError, ValueError):
                cause = f"--encoding {quoted(self.encoding)} is unknown; try utf-8 or cp1252"
                raise ValueError(cause) from None

    def for_file(self, name: str) -> "Options":
        """With what is said of this file in place of what is said of all."""
        columns = {key: header for key, header in self.columns.items() if ":" not in key}
        for key, header in self.columns.items():
            pattern, colon, field = key.rpartition(":")
            if colon and _names(pattern, name):
                columns[field] = header
        return replace(self, columns=columns)

    def over(self, layout: Mapping[str, str]) -> "Options":
        """With a confirmed layout for all that is not said now. Raises `ValueError`."""
        said = {name: getattr(self, name) for name in ("date_order", "decimal")}
        taken = set(self.columns.values()) - {""}
        kept = {name: to for name, to in layout.items() if to not in taken or "." in name}
        columns = {**kept, **{k: v for k, v in said.items() if v}, **self.columns}
        settings = {name: columns.get(name) or None for name in said}
        return replace(self, columns=columns, **settings)

    def unmatched(self, names: Sequence[str]) -> list[str]:
        """The files that the mapping speaks of, and that are not among these."""
        patterns = [key.rpartition(":")[0] for key in self.columns if ":" in key]
        return [p for p in patterns if not any(_names(p, name) for name in names)]


def _names(pattern: str, file: str) -> bool:
    names = (file, Path(file).name)
    return Path(pattern) in map(Path, names) or any(fnmatchcase(name, pattern) for name in names)


def parse_map(values: Sequence[str]) -> dict[str, str]:
    """Each value is `[FILE:]FIELD=HEADER`, or a file of such lines. Raises `ValueError`."""
    columns: dict[str, str] = {}
    for value in values:
        for name, header in [value.split("=", 1)] if "=" in value else _from_file(Path(value)):
            file, colon, name = name.strip().rpartition(":")
            name, header = name.strip().lower(), header.strip()
            if not name:
                raise ValueError(f"--map {quoted(value)} names no field; write FIELD=HEADER")
            key = file + colon + name
            if name == IGNORE and key in columns:
                header = f"{columns[key]}\n{header}"
            columns[key] = header
    return columns


# Quotes, colons and commas are allowed so that flat TOML, YAML and JSON read as they are.
_PAIR = re.compile(r"""["']?(\w+(?:\.\w+)?)["']?\s*[=:]\s*(?:"([^"]*)"|'([^']*)'|(.*))""")


def _from_file(path: Path) -> Iterator[tuple[str, str]]:
    try:
        with path.open("rb") as file:
            content = file.read(limits.MIB + 1)
        if len(content) > limits.MIB:
            raise limits.too_large("a mapping file", limits.MIB)
        text = content.decode(encoding_of(io.BytesIO(content), None))
    except OSError as error:
        cause = f"--map takes FIELD=HEADER or a file; {quoted(str(path))}: {error.strerror}"
        raise ValueError(cause) from None
    except (limits.Unreadable, UnicodeError) as error:
        raise ValueError(f"--map {path}: {error}") from None
    if text.lstrip().startswith("{"):
        text = re.sub(r'"\s*,\s*"', '"\n"', text.strip().strip("{}"))
    for number, line in enumerate(map(str.strip, text.splitlines()), 1):
        if not line or line.startswith(("#", "[", "---")):
            continue
        pair = _PAIR.match(line)
        if pair is None:
            raise ValueError(f"--map {path}, line {number}: write FIELD = HEADER")
        yield pair[1], pair[2] or pair[3] or pair[4] or ""
