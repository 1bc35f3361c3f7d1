"""Prints what a register would make: how it was read, each position, and the doubts."""

from .. import wording as w
from ..opening import Preview
from .tables import Column, Row, print_table
from .terminal import say

_SHORT = {"indebtedness_ratio": "ratio", "ratio_limit": "limit"}


def print_preview(preview: Preview) -> None:
    rulebook = preview.rulebook
    say("How it was read", "strong")
    for sheet in preview.sheets:
        what = f"{w.words(sheet.read_as)}, {w.count(sheet.rows, 'row')}"
        say(f"{sheet.title}: {what if sheet.read_as else 'not read'}.", first="  ")
        if sheet.columns and sheet.rows:
            pairs = (w.whole(f"{header} = {name}") for header, name in sheet.columns.items())
            say("; ".join(pairs), "faint", "    ")
        for why in sheet.left_out:
            say(why, None, "    Left out. ", "      ")
    say()
    say(f"The book ({rulebook.name}, {rulebook.currency})", "strong")
    say(f"Cut-over: the start of {w.day(preview.cut_over)}", first="  ")
    for name, value in preview.settings.items():
        say(f"{w.label(name)}: {value}", first="  ")
    say()
    say(f"Positions on {w.minute(preview.at)}", "strong")
    figures = preview.figures
    columns = [
        Column(_SHORT.get(name, w.words(name)), right=True, spare=number > 3)
        for number, name in enumerate(figures)
    ]
    rows = [
        Row(
            [status.user, status.cover, *(w.figure(status[name], name) for name in figures)],
            preview.outlook(status),
            "warning" if preview.outlook(status) else None,
        )
        for status in preview.users
    ]
    print_table([Column("user"), Column("cover"), *columns], rows)
    totals = (f"{name} {w.money(sum, rulebook.currency)}" for name, sum in preview.totals.items())
    say(f"{w.count(len(rows), 'user')}; {'; '.join(totals)}.")
    say()
    say("Missing or doubtful" if preview.doubts else "Nothing is missing or doubtful.", "strong")
    for doubt in preview.doubts:
        whom = preview.whom(doubt)
        say(f"{whom}: {doubt.text}" if whom else doubt.text, first="  - ")
    say()
    say(preview.sending)
