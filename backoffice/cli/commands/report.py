"""`report`: a report as a table, CSV or workbook, or the auditor's file."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ... import wording as w
from .. import options as o
from ..listing import print_rows
from ..opening import open_book, write_new
from ..tables import Column, Row
from ..terminal import print_json, say

if TYPE_CHECKING:
    from ...reports import Report, Table

_AUDIT = "audit"


class Format(StrEnum):
    table = "table"
    csv = "csv"
    xlsx = "xlsx"


def report(
    which: Annotated[
        str,
        typer.Argument(
            metavar="NAME", help="position, aged-debt, collateral, charges, compliance or audit."
        ),
    ],
    at: o.At = None,
    since: Annotated[
        str | None,
        typer.Option(metavar="TIME", help="For compliance and audit. Default: a year before."),
    ] = None,
    user: Annotated[str | None, typer.Option(metavar="ID", help="For audit: the user.")] = None,
    form: Annotated[
        Format | None, typer.Option("--format", help="Default: by the file's name, or table.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write a new file.")
    ] = None,
    sort: Annotated[
        str, typer.Option(metavar="COLUMN", help="As CSV names it; a minus in front reverses.")
    ] = "",
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    as_json: o.Json = False,
) -> None:
    """Print a report, or write the auditor's file for one user."""
    from ... import reports

    audit, listed = which == _AUDIT, reports.REPORTS.get(which)
    if not (audit or listed):
        known = ", ".join([*reports.REPORTS, _AUDIT])
        raise typer.BadParameter(f"choose one of {known}", param_hint="NAME")
    _refuse(audit and user is None, "--user", "say whose file it is")
    _refuse(not audit and user is not None, "--user", "only audit is of one user")
    _refuse(listed and not listed.spans and since, "--since", f"{which} is of one time")
    _refuse(audit and (form or sort), "--format or --sort", "the auditor's file is a zip archive")
    if output and not audit:
        form = form or Format.__members__.get(output.suffix[1:].lower())
        _refuse(form in (None, Format.table), "--output", "name a .csv or an .xlsx file")
    binary = audit or form is Format.xlsx
    _refuse(binary and not output and sys.stdout.isatty(), "--output", "name the file to write")
    piped = not output and (audit or form not in (None, Format.table))
    _refuse(as_json and piped, "--json", "the file is printed instead; give --output too")
    with open_book(db, name) as book:
        if user is not None:
            _write(reports.audit_file(book, user, since=since, at=at), output, as_json)
            return
        found = reports.report(book, which, at=at, since=since).sorted(sort)
    if form in (Format.csv, Format.xlsx):
        _write(reports.as_xlsx(found) if binary else reports.as_csv(found), output, as_json)
    elif as_json:
        print_json(found.as_json())
    else:
        _print(found)


def _refuse(wrong: object, option: str, why: str) -> None:
    if wrong:
        raise typer.BadParameter(why, param_hint=option)


def _write(content: bytes, file: Path | None, as_json: bool) -> None:
    if file is None:
        sys.stdout.buffer.write(content)
        return
    write_new(file, content)
    if as_json:
        print_json({"file": str(file)})
    else:
        say(f"Wrote {file}.")


def _print(found: "Report") -> None:
    when = f"from {w.iso_minute(found.since)} to" if found.since else "on"
    when += f" {w.iso_day_and_minute(found.at)} {found.at.tzname()}"
    say(f"{found.title}: book {found.book} ({found.currency}) {when}", "strong")
    for number, table in enumerate(found.tables):
        say()
        if number:
            say(table.title, "strong")
        _print_table(table)
    say()
    say("; ".join(w.whole(f"{w.label(n)} {v:,}") for n, v in found.summary.items()) + ".")
    for note in found.notes:
        say(note, "faint")


def _print_table(table: "Table") -> None:
    """Words go under their row where they would crowd out the figures."""
    filled = [c for c in table.columns if any(row[c.name] is not None for row in table.rows)]
    below = [c for c in filled if c.name in ("what", "issuer", "guarantor", "remark")]
    below = below if len(filled) > 5 else []
    columns = [c for c in filled if c not in below]
    rows = [
        Row(
            [c.show(row[c.name]) for c in columns],
            [
                ("" if c.name in ("what", "remark") else f"{c.title}: ") + c.show(row[c.name])
                for c in below
                if row[c.name]
            ],
        )
        for row in table.rows
    ]
    if rows and table.totals:
        totals = (c.show(table.totals.get(c.name)) for c in columns[1:])
        rows.append(Row(["total", *totals], tone="strong"))
    titles = [Column(c.title.lower(), c.numeric, c.detail) for c in columns]
    print_rows(titles, rows, "Nothing to report.")
