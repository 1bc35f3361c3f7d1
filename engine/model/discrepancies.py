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

    def dropped(self, account: Account) -> list[Invoice]:
        """Open here but gone from the ledger, and so perhaps paid."""
        invoices, noted = account.ledger.invoices, self._latest.get(account.user, {}).values()
        return [invoices[n.invoice] for n in noted if n.invoice in invoices and self.stands(n)]

    def of(self, account: Account) -> Iterator[tuple[str, str]]:
        """The event and reason of each about this user that its ledger has not overtaken."""
        ledger = account.ledger
        for noted in self._latest.get(account.user, {}).values():
            settled = noted.invoice is not None and noted.invoice not in ledger.invoices
            agreed = noted.balance == ledger.unpaid - ledger.prepayment
            if self.stands(noted) and not (settled or agreed):
                yield noted.id, noted.reason or ""
