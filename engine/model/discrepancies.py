"""What reconciliation has noted about the feeds, and which of it still stands."""

from collections.abc import Callable, Iterator

from ...rules import Account
from ...rules.claims import Invoice
from ...rules.reconciliation import DiscrepancyNoted


class Discrepancies:
    def __init__(self, voided: Callable[[str], bool]) -> None:
        self._voided = voided
        self._latest: dict[str | None, dict[str, DiscrepancyNoted]] = {}

    def add(self, noted: DiscrepancyNoted) -> None:
        self._latest.setdefault(noted.user, {})[noted.subject] = noted

    def stands(self, noted: DiscrepancyNoted) -> bool:
        """Voiding the last on a subject dismisses it, and brings no earlier one back."""
        last = self._latest[noted.user][noted.subject]
        return last.id == noted.id and bool(noted.reason) and not self._voided(noted.id)

    def doubted(self, account: Account) -> list[tuple[Invoice, str]]:
        """The open invoices that may not be owed, each with why."""
        invoices, noted = account.ledger.invoices, self._latest.get(account.user, {}).values()
        standing = (n for n in noted if self.stands(n))
        return [(invoices[n.invoice], n.reason or "") for n in standing if n.invoice in invoices]

    def of(self, account: Account) -> Iterator[tuple[str, str]]:
        """The event and reason of each about this user that its ledger has not overtaken."""
        ledger = account.ledger
        for noted in self._latest.get(account.user, {}).values():
            settled = noted.invoice is not None and noted.invoice not in ledger.invoices
            agreed = noted.balance == ledger.unpaid - ledger.prepayment
            if self.stands(noted) and not (settled or agreed):
                yield noted.id, noted.reason or ""
