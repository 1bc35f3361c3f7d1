"""Puts together how a table was read."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from decimal import Decimal

from ..reading import Reading, Total, entry_totals
from .export import Export
from .kinds import Kind
from .table import Table

_NOUNS = {
    "invoice.issued": "invoice",
    "credit_note.issued": "credit note",
    "payment.received": "payment",
    "payment.refunded": "refund",
    "invoice.rescheduled": "later instalment",
    "invoice.disputed": "dispute",
    "base_rate.set": "rate",
}


def summary(table: Table, kind: Kind, export: Export) -> Reading:
    examples = [
        next((str(row.cells[index]) for row in table.rows if row.cells[index] != ""), "")
        for index in range(len(table.headers))
    ]
    columns = {f: index for f, index in table.columns.items() if f not in table.undecided}
    read = {*columns.values(), *(i for more in table.also.values() for i in more)}
    names = [header or f"column {n}" for n, header in enumerate(table.headers, 1)]
    fields = kind.fields(table)
    rows = (*export.registrations, *export.given, *export.derived)
    registered = (str(r.fields["user"]) for r in rows if r.fields["type"] == "user.registered")
    return Reading(
        table.name,
        kind.title,
        table.validator.rulebook.currency,
        headers=table.headers,
        examples=examples,
        columns={name: names[columns[name]] for name in fields if name in columns},
        also={name: [names[index] for index in more] for name, more in table.also.items() if more},
        unread=[name for i, name in enumerate(names) if examples[i] and i not in read],
        left_out={why: sorted(lines) for why, lines in table.left_out.items()},
        new_users=[user for user in dict.fromkeys(registered) if user not in table.evidence.users],
        totals=[*_totals(export), *entry_totals(export.statements)],
        notes=table.notes,
        fields=fields,
        layout=table.layout,
        remembered=table.remembered,
        chosen=dict(table.options.columns),
    )


def _totals(export: Export) -> Iterator[Total]:
    counts, sums = Counter[str](), defaultdict[str, Decimal](Decimal)
    for row in (*export.given, *export.derived, *export.settlements):
        name = str(row.fields["type"])
        noun = _NOUNS.get(name, f"{name} event")
        counts[noun] += 1
        if amount := row.fields.get("amount"):
            sums[noun] += Decimal(str(amount))
    return (Total(noun, number, sums.get(noun)) for noun, number in counts.items())
