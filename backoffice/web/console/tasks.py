"""Groups the forms of Record by the task that a person has in hand."""

from collections.abc import Iterable

from .forms import EventForm

_TASKS = {
    "Invoices": ("invoice", "credit_note", "dispute", "late_payment", "charges"),
    "Money in and out": ("payment", "payable", "account", "remittance"),
    "Collateral and guarantees": ("collateral", "guarantee"),
    "Users and their credit": (
        *("user", "alias", "rating", "assessment", "payment_record", "credit_class"),
        *("turnover", "requirement", "call_offs", "position"),
    ),
    "Defaults and notices": (
        *("notice", "response", "cover_dispute", "hold", "default", "recovery", "agreement"),
    ),
    "Rates and market data": ("base_rate", "rav", "sovereign_rating", "price", "clearing"),
    "The book": ("feed", "parameter", "calendar", "event"),
}
_ELSEWHERE = "notice.approved", "notice.declined"
"""These have pages of their own."""


def by_task(forms: Iterable[EventForm]) -> dict[str, list[EventForm]]:
    """An event of an operator's own rulebook comes under its noun's task, or else last."""
    task_of = {noun: task for task, nouns in _TASKS.items() for noun in nouns}
    nouns, grouped = list(task_of), {task: list[EventForm]() for task in (*_TASKS, "Other")}

    def place(form: EventForm) -> tuple[int, bool]:
        noun, _, verb = form.type.partition(".")
        usual = verb in ("issued", "received", "lodged", "placed", "recorded", "raised")
        return nouns.index(noun) if noun in task_of else len(nouns), not usual

    for form in sorted(forms, key=place):
        if form.type not in _ELSEWHERE:
            grouped[task_of.get(form.type.partition(".")[0], "Other")].append(form)
    return {task: some for task, some in grouped.items() if some}
