"""Base rates from a table of dates and rates, as central banks publish them."""

from decimal import Decimal

from .. import ids
from . import dates, headers
from .cells import Row
from .columns import DATES, NUMBERS, Field, assign, require
from .export import Export
from .table import Table

_FIELDS = {
    "date": Field(headers.RATES["date"], [DATES]),
    "rate": Field(headers.RATES["rate"], [NUMBERS]),
}
_EARLIEST = "2000-01-01"
"""No book has a debt from before then, and Bank Rate's series begins in 1694."""
_TOO_OLD = f"a rate that was replaced before {_EARLIEST[:4]}"


def rates_export(table: Table) -> Export:
    export = Export(table.faults)
    assign(table, _FIELDS, table.options.columns)
    require(table, {"date": "the date", "rate": "the rate"})
    if table.faults:
        return export
    table.drop_totals(("date", "rate"), ("date",))
    ancient = {row.line for row in table.rows if dates.before_1900(table.cell(row, "date"))}
    table.infer(["date"], ["rate"])
    found: dict[str, tuple[Row, Decimal]] = {}
    for row in table.rows:
        if row.line in ancient:
            table.leave_out(row, _TOO_OLD)
            continue
        moment, rate = table.moment(row, "date"), table.number(row, "rate", percent=True)
        if moment is None or rate is None:
            table.fault(row, "rate" if moment else "date", "is missing")
            continue
        day = dates.as_day(moment, table.validator.rulebook.zone)
        other, said = found.setdefault(day, (row, rate))
        if other is not row and (said == rate or day < _EARLIEST):
            table.leave_out(row, _TOO_OLD if day < _EARLIEST else "the rate does not change")
        elif other is not row:
            table.fault(row, "rate", f"differs from that of the same day on line {other.line}")
    first, last = max((day for day in found if day <= _EARLIEST), default=""), None
    for day, (row, rate) in sorted(found.items()):
        if day < first or rate == last:
            table.leave_out(row, _TOO_OLD if day < first else "the rate does not change")
            continue
        last = rate
        fields = {"id": ids.named("rate", day), "type": "base_rate.set", "at": day}
        fields["rate"] = f"{rate:f}"
        if table.admit(row, fields, {"at": "date"}):
            export.derived.append(table.sourced(row, fields))
    if export.derived:
        newest = export.derived[-1].fields
        table.notes.append(f"The latest rate is {newest['rate']}%, from {newest['at']}.")
    return export
