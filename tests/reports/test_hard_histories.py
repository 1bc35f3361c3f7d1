"""Reports on seeded histories of late, repeated and voided events, with a channel that fails."""

from datetime import timedelta

import pytest
from engine.histories import DAYS, START, History
from engine.test_simulation import Operator

from gridcover.backoffice.reports import REPORTS, audit_file, report


@pytest.mark.parametrize("rulebook", ["dcusa", "unc0112", "agcs"])
def test_reports_agree_with_the_book_and_with_each_other(rulebook):
    book = Operator(History(rulebook, 1)).run()
    middle, head = START + timedelta(DAYS // 2), book.head()
    found, totals = {name: report(book, name) for name in REPORTS}, book.totals()
    assert found["position"].tables[0].totals["allowance"] == totals.allowance
    assert found["position"].summary["beyond_limits"] == totals.beyond_limit
    assert found["aged-debt"].summary["overdue"] == totals.figures["overdue"]
    for row in report(book, "aged-debt", at=middle).tables[0].rows:
        _, _, unpaid, *bands = row.values()
        assert sum(bands) == unpaid == book.status(row["user"], at=middle)["unpaid"]

    def later(duties):
        return [duty for duty in duties if duty.arose and duty.arose >= middle]

    whole = book.duties()
    assert later(book.duties(since=middle)) == later(whole)
    assert [duty for user in book.user_ids() for duty in book.duties(user)] == whole
    assert audit_file(book, book.user_ids()[0], since=middle).startswith(b"PK")
    assert book.head() == head
