"""What a register lacks or contradicts, and what that does to the book."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date, timedelta

from ...engine import Problem, Status
from ...rules import EventValidator
from .. import wording as w
from .layout import takes
from .register import Record, Register

_SOON = timedelta(14)


def doubt_gaps(
    register: Register, users: Mapping[str, Record], validator: EventValidator, today: date
) -> None:
    settings, cut_over = register.settings, register.cut_over
    if takes(validator, "rav.set:amount") and "rav" not in settings:
        register.doubt(
            "No RAV is given, so every Credit Allowance is zero. Give it with --set rav=AMOUNT."
        )
    if takes(validator, "position.opened:billed_last_month"):
        _billing(register, users)
        _allowances(register, users)
    if takes(validator, "price.published:price"):
        _turnover(register, users)
    as_at = settings["as_at"].date() if "as_at" in settings else None
    if (known_to := register.stands_at) < today - timedelta(1):
        register.doubt(
            f"The register stands as at {w.day(known_to)}. Record what has been paid, billed or"
            " lodged since then, or the figures are out of date."
        )
    if as_at and as_at > cut_over:
        register.doubt(
            f"The register stands as at {w.day(as_at)}, after the cut-over, so the days between"
            " are judged on later figures."
        )
    if not any(read.read_as == "invoices" for read in register.sheets):
        register.doubt("There is no list of open invoices, so nobody owes anything.")
    for record in register.rows("collateral"):
        if "expires" in record.values and not record.values.keys() & {"at", "issued"}:
            register.doubt(
                "Collateral has an expiry but no date of lodging, so its term is counted from the"
                " cut-over and may seem too short to count.",
                record.user,
            )
        if (expires := record.day("expires")) and expires <= cut_over + _SOON:
            effect = "so it counts nothing" if expires < cut_over else "and no reminder may go"
            verb = "expired" if expires < cut_over else "expires"
            name = record.values["collateral"]
            register.doubt(f"Collateral {name} {verb} on {w.day(expires)}, {effect}.", record.user)
    if not register.rows("base_rates"):
        register.doubt(
            "No base rate is given, so interest on a default is understated. Add a sheet"
            " 'Base rates' with the columns From and Rate, or ingest the rates afterwards."
        )
    if "name" not in settings:
        register.doubt(
            "The operator has no name, so letters do not say who sends them. Give it on the sheet"
            " Book, or with --set operator=NAME."
        )


def _billing(register: Register, users: Mapping[str, Record]) -> None:
    this = register.cut_over.replace(day=1)
    last, following = (this - timedelta(1)).replace(day=1), this + timedelta(31)
    billed = defaultdict[str, set[date]](set)
    for record in register.rows("invoices"):
        if (
            record.day("at") == register.cut_over
            and "billed_this_month" in users[record.user].values
        ):
            register.doubt(
                "An invoice is dated on the day of the cut-over, so it is added to this month's"
                " billing. If that figure has it already, Value at Risk will be overstated.",
                record.user,
            )
        billed[record.user].add(record.values["at"].date().replace(day=1))
    for name, user in users.items():
        if "billed_last_month" not in user.values and last in billed[name]:
            register.doubt(
                f"Of the billing for {w.month(last)} only the invoices listed are known: if there"
                " were others, Value at Risk is understated.",
                name,
            )
        elif "billed_last_month" not in user.values:
            register.doubt(
                f"No billing for {w.month(last)}: Value at Risk is understated, by about half a"
                " month's charges. Add a column 'Billed last month' to the users.",
                name,
            )
        if not ("billed_this_month" in user.values or register.cut_over == this):
            register.doubt(
                f"The billing for {w.month(this)} is taken from the invoices listed. If others"
                f" are paid already, Value at Risk will be understated in {w.month(following)};"
                " a column 'Billed this month' settles it.",
                name,
            )


def _allowances(register: Register, users: Mapping[str, Record]) -> None:
    grounds = {"sp", "moodys", "score", "paid_on_time_since"}
    guaranteed = {record.user for record in register.rows("guarantees")}
    for name, user in users.items():
        if not user.values.keys() & grounds and name not in guaranteed:
            register.doubt(
                "No rating, score or 'Paid on time since' is given, so the Credit Allowance is"
                " next to nothing.",
                name,
            )


def _turnover(register: Register, users: Mapping[str, Record]) -> None:
    if "price" not in register.settings:
        register.doubt(
            "No balancing energy price is given, so requirements are understated. Give it with"
            " --set price=AMOUNT."
        )
    cleared = {record.user for record in register.rows("clearings")}
    for name, user in users.items():
        if name not in cleared and "monthly_mwh" not in user.values:
            register.doubt(
                "No clearing or estimate of turnover is given, so only the minimum is required.",
                name,
            )


def doubt_outcome(
    register: Register,
    users: Mapping[str, Record],
    positions: Sequence[Status],
    problems: Sequence[Problem],
) -> None:
    """Where the book, once it is run, disagrees with the register or cannot use a row."""
    for status in positions:
        user = users[status.user]
        stated = user.values.get("stage", "normal")
        if status.cover != stated and (status.cover != "warned" or stated != "normal"):
            register.doubt(
                f"The register has the stage {w.label(stated)}, but the book arrives at"
                f" {w.label(status.cover)} and goes on from there.",
                status.user,
            )
        if status.figures.get("overdue"):
            register.doubt(
                "An invoice is overdue, so the user starts in default of payment."
                + " Its payment record is kept as the register states it all the same."
                * ("paid_on_time_since" in user.values),
                status.user,
            )
    for problem in problems:
        if problem.user or problem.event:
            register.doubt(f"{problem.reason[:1].upper()}{problem.reason[1:]}.", problem.user)
