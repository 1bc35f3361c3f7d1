"""Makes one list of users from a register's sheets."""

from dataclasses import replace

from ...rules import Fault, quoted, suggestion
from ..feeds.tables.cells import spelling
from .register import Record, Register
from .user_columns import EXAMPLE


def gather_users(register: Register) -> dict[str, Record]:
    """The fullest list of users says who they are. Any other may only add to what it says."""
    rows = register.rows("users")
    if not rows:
        cause = "lists no users; it needs a sheet Users with a column Account and a row for each"
        register.faults.append(Fault(cause, None, register.file))
        return {}
    main = max(rows, key=lambda record: ("name" in record.values, len(record.table.headers))).table
    users: dict[str, Record] = {}
    spelt: dict[str, Record] = {}
    for record in (record for record in rows if record.table is main):
        first = spelt.setdefault(spelling(record.user), record)
        if record.user == EXAMPLE:
            register.refuse(record, "user", "is the template's example; remove the row")
        elif first is not record:
            register.refuse(record, "user", f"{quoted(first.user)} is on line {first.line} too")
        users.setdefault(record.user, replace(record, values=dict(record.values)))
    for record in register.records:
        if record.table is main or not record.user:
            continue
        if record.user not in users:
            twin = spelt.get(spelling(record.user))
            near = (
                f"; did you mean {quoted(twin.user)}?" if twin else suggestion(record.user, users)
            )
            cause = f"{quoted(record.user)} is not on the sheet {quoted(main.title)}{near}"
            register.refuse(record, "user", cause)
        else:
            _add_to(register, users[record.user], record)
    for record in register.rows("guarantees"):
        provider = record.values["provider"]
        twins = [u for u in users.values() if spelling(provider) in _spellings(u)]
        if twins and provider not in users:
            cause = f"{quoted(provider)} is a user; write its account, {quoted(twins[0].user)}"
            register.refuse(record, "provider", cause)
        elif (first := spelt.setdefault(spelling(provider), record)).table is record.table and (
            first.values["provider"] != provider
        ):
            register.refuse(record, "provider", f"is spelt another way on line {first.line}")
    return users


def _spellings(user: Record) -> tuple[str, str]:
    return spelling(user.user), spelling(user.values.get("name", ""))


def _add_to(register: Register, user: Record, record: Record) -> None:
    name, known = record.values.get("name"), user.values.get("name")
    if name and known and spelling(name) != spelling(known):
        register.doubt(
            f"Row {record.line} of the sheet {quoted(record.table.title)} names {quoted(name)},"
            f" but its account is that of {quoted(known)}. It is counted by the account.",
            user.user,
        )
    if record.table.sheet.name == "users":
        for field, value in record.values.items():
            if user.values.setdefault(field, value) != value and field != "name":
                register.refuse(record, field, "differs from what another row says of this user")
