"""The form in which a person says what each column of an uploaded table holds."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, takewhile
from typing import NamedTuple

from starlette.datastructures import FormData

from ....engine import Fault, Refused
from ...feeds import Options, parse_map
from ...feeds.options import IGNORE, SETTINGS
from ...feeds.reading import Reading
from .visitor import text


class Column(NamedTuple):
    header: str
    example: str
    read_as: str
    said: str
    """The field that a person has given it, `ignore`, or nothing."""


@dataclass(frozen=True)
class ColumnForm:
    reading: Reading

    @property
    def columns(self) -> list[Column]:
        reading = self.reading
        read_as = {h: name for name in reversed(reading.columns) for h in reading.headers_of(name)}
        said = {header: name for name, header in reading.chosen.items() if name in reading.fields}
        said |= dict.fromkeys(reading.chosen.get(IGNORE, "").splitlines(), IGNORE)
        return [
            Column(header, example, read_as.get(header, ""), said.get(header, ""))
            for header, example in zip(reading.headers, reading.examples, strict=True)
            if header
        ]

    @property
    def rest(self) -> str:
        """What has been said that no column's menu can show, such as `due=+30`."""
        shown = {column.said for column in self.columns} | {IGNORE, *SETTINGS}
        return "\n".join(f"{k}={v}" for k, v in self.reading.chosen.items() if k not in shown)


def options_in(form: FormData) -> Options:
    """From the first form or from this one, which shows what is remembered and replaces it."""
    settings = [text(form, name) or None for name in ("date_order", "decimal", "encoding", "sheet")]
    try:
        columns = _mapping(text(form, "columns"))
        for number in _numbers(form, "file-"):
            file = form[f"file-{number}"]
            columns |= {f"{file}:{name}": said for name, said in _said(form, number).items()}
        remembered, correct = "file-0" not in form, bool(text(form, "correct"))
        return Options(columns, *settings, remembered=remembered, correct=correct)
    except ValueError as error:
        raise Refused([Fault(str(error))]) from None


def _numbers(form: FormData, prefix: str) -> Iterator[int]:
    return takewhile(lambda number: f"{prefix}{number}" in form, count())


def _mapping(typed: str) -> dict[str, str]:
    lines = [line for line in typed.splitlines() if line.strip()]
    # `parse_map` would take any other line for the name of a file on the server.
    if not all("=" in line for line in lines):
        raise Refused([Fault("write each line as field=header", "columns")])
    return parse_map(lines)


def _said(form: FormData, file: int) -> dict[str, str]:
    said = {name: value for name in SETTINGS if (value := text(form, f"{name}-{file}"))}
    for number in _numbers(form, f"header-{file}-"):
        header, name = text(form, f"header-{file}-{number}"), text(form, f"field-{file}-{number}")
        if name == IGNORE:
            said[name] = f"{said.get(name, '')}\n{header}".strip()
        elif name in said:
            raise ValueError(f"{said[name]!r} and {header!r} cannot both be the {name}")
        elif name:
            said[name] = header
    return _mapping(text(form, f"rest-{file}")) | said
