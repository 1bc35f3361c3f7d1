"""Stories that between them issue every kind of notice."""

from story import AUSTRIA, GB

EVERY_GB_NOTICE = (
    GB.replace("user.registered", "user.registered name='Acme Energy Ltd'")
    + """
    2026-01-05 collateral.lodged collateral=L1 kind=letter_of_credit amount=10000 expires=2026-07-31
    2026-01-05 collateral.lodged collateral=Deposit kind=cash amount=12000
    2026-01-06T10:00 collateral.release_requested collateral=Deposit amount=2000
    2026-01-07T10:00 collateral.released collateral=Deposit
    2026-03-02T10:00 invoice.issued invoice=INV-1 amount=110000 due=2026-03-20
    2026-03-02T11:00 invoice.issued invoice=INV-2 amount=22000 due=2026-03-27
    2026-03-03T10:00 collateral.release_requested collateral=Deposit amount=15000
    2026-03-03T11:00 cover_dispute.raised
    2026-03-18T12:00 payment.received amount=117000
    2026-03-31T10:00 recovery.ordered
    2026-05-05T10:00 rav.set amount=24000000
    2026-06-01T10:00 invoice.issued id=typo invoice=INV-3 amount=80000 due=2026-06-30
    2026-06-01T12:00 event.voided event=typo
    2026-08-03 collateral.lodged collateral=L2 kind=letter_of_credit amount=9 bank_rating=BB
    2026-08-03T10:00 invoice.issued invoice=INV-4 amount=10000 due=2026-08-28
    2026-08-04T10:00 rating.set party=acme agency=sp rating=B
    2026-01-05 parameter.set name=suspends value=true
    """
)

EVERY_AUSTRIAN_NOTICE = (
    AUSTRIA.replace("user.registered", "user.registered name='Acme Gas GmbH'")
    + """
    2026-01-06T09:00 collateral.lodged collateral=D kind=cash amount=5000
    2026-01-07T10:00 collateral.release_requested collateral=D amount=3000
    2026-01-08T10:00 collateral.release_requested collateral=C amount=9000
    2026-01-09T10:00 collateral.release_requested collateral=C amount=1000
    2026-02-02T10:00 invoice.issued invoice=R-1 amount=30000 due=2026-02-10
    2026-02-19T10:00 recovery.ordered
    2026-02-20T10:00 collateral.lodged collateral=E kind=cash amount=30000
    2026-03-02T10:00 position.observed amount=102000 days=34
    2026-03-03T10:00 collateral.lodged collateral=G kind=bank_guarantee amount=9 rated=false
    """
)

EVERY_NOTICE = {"dcusa": EVERY_GB_NOTICE, "unc0112": EVERY_GB_NOTICE, "agcs": EVERY_AUSTRIAN_NOTICE}

# 120% of the limit on a Monday, so notice of breach is due at 09:00 on Tuesday 3 March.
BREACH = "2026-03-02T10:00 invoice.issued id=big invoice=INV-1 amount=120000 due=2026-12-18"

# A requirement of 102,000 / 34 x 68 = 204,000, to be met by 11:00 on Wednesday 4 March.
CALL = "2026-03-02T10:00 position.observed amount=102000 days=34"


def sites(number):
    """Invoices of 10.25 each, due on Friday 6 March, so in Payment Default on Monday the 9th."""
    line = "2026-03-02T10:00 invoice.issued invoice=S-{:04} amount=10.25 due=2026-03-06\n"
    return "".join(map(line.format, range(number)))
