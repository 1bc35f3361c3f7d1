"""The columns of the list of users."""

# fmt: off

from datetime import date

from .layout import LANGUAGES, Column, Sheet

EXAMPLE = "EXAMPLE"
"""The user in the template's examples. No book is made with it."""

_SP = "AAA AA+ AA AA- A+ A A- BBB+ BBB BBB- BB+ BB BB- B+ B B- CCC+ CCC CCC- CC C SD D"
_MOODYS = "Aaa Aa1 Aa2 Aa3 A1 A2 A3 Baa1 Baa2 Baa3 Ba1 Ba2 Ba3 B1 B2 B3 Caa1 Caa2 Caa3 Ca C"
_UNRATED = dict.fromkeys(["NR", "Not rated", "Unrated"], "")
SP = {rating: rating for rating in _SP.split()} | _UNRATED
MOODYS = {rating: rating for rating in _MOODYS.split()} | _UNRATED
BY_SP, BY_MOODYS = (("agency", "sp"),), (("agency", "moodys"),)

USER = Column(
    "user", "Account", "name", "The user's code, exactly as your sales ledger writes it.", EXAMPLE,
    "user id, account code, account ref, account no, account number, a/c, a/c ref, code, id,"
    "customer id, customer code, customer no, customer number, supplier id, supplier code,"
    "shipper id, shipper code, mpid, kundennummer, debitor, konto",
    required=True,
)
NAMES = (
    "name, supplier, supplier name, customer, customer name, shipper, shipper name, company,"
    "company name, account name, user name, counterparty, kunde, firma"
)
REMARK = Column(
    "note", "Note", "text", "Anything else. It is kept in the journal, and no rule reads it.",
    None, "notes, comment, comments, remark, remarks, bemerkung",
)

USERS = Sheet(
    "users", "Users",
    "suppliers, customers, shippers, accounts, counterparties, register, billing, contacts, kunden",
    "user.registered",
    (
        USER,
        Column(
            "name", "Name", "text", "The name that letters use.", "Example Energy Ltd", NAMES,
            "user.registered:name",
        ),
        Column(
            "email", "Email", "text", "Where notices go. Put semicolons between several.",
            "credit@energy.example", "email address, contact email, credit email",
        ),
        Column(
            "contact", "Contact", "text", also="credit contact, credit control contact",
            offered=False,
        ),
        Column(
            "addressee", "Addressee", "text", "Whom letters are for.", "The Credit Manager",
            "contact name, attention, fao",
        ),
        Column(
            "contract_manager", "Contract manager", "text",
            "The user's contract manager, by name or email address.",
        ),
        Column(
            "address", "Address", "text", "The postal address for letters.",
            "1 High Street, Exampleton", "postal address, adresse, anschrift",
        ),
        Column(
            "language", "Language", "text", "The language of letters, where there is a choice.",
            None, "sprache", choices=LANGUAGES,
        ),
        Column(
            "bank_account", "Bank account", "name",
            "The account that it pays from, so that statements match: an IBAN, or a sort code"
            " and number.", "00-00-00 12345678", "iban, pays from", "account.registered:account",
        ),
        Column(
            "sp", "S&P", "text", "Its long-term rating. Of two ratings the lower applies.", "BBB+",
            "s&p rating, standard & poor's", "rating.set:rating", fixed=BY_SP, choices=SP,
        ),
        Column(
            "moodys", "Moody's", "text", "Its long-term rating.", "Baa1", "moody's rating",
            "rating.set:rating", fixed=BY_MOODYS, choices=MOODYS,
        ),
        Column(
            "score", "Credit score", "number", "Its Credit Assessment Score, from 0 to 10.", 7,
            "credit assessment score, assessment score", "assessment.received:score",
        ),
        Column(
            "paid_on_time_since", "Paid on time since", "date",
            "When its unbroken payment record began. Without a rating or a score, its allowance"
            " comes from this.", date(2021, 4, 6), "payment record since, good payer since",
            "position.opened:paid_on_time_since",
        ),
        Column(
            "record_elected", "Uses payment record", "flag",
            "Yes if it has chosen the Payment Record Factor in place of its rating.", "No", "",
            "payment_record.elected:elected",
        ),
        Column(
            "billed_last_month", "Billed last month", "money",
            "Use-of-system invoices less credit notes, paid or not and with VAT, dated in the"
            " calendar month before the cut-over's. Value at Risk includes 15 days of it."
            " Write 0 if there were none.", 120000,
            "last month's billing, last month billing, billing last month, last month billed,"
            "previous month's billing, previous month billing, billed previous month,"
            "prior month billing, invoiced last month, last month",
            "position.opened:billed_last_month",
        ),
        Column(
            "billed_this_month", "Billed this month", "money",
            "The same for the cut-over's month, up to the day before. If it is empty, the open"
            " invoices of that month are taken to be all.", 125000,
            "this month's billing, this month billing, billing this month, this month billed,"
            "current month billing, invoiced this month, this month",
            "position.opened:billed_this_month",
        ),
        Column(
            "monthly_mwh", "Estimated monthly MWh", "number",
            "Its estimate of monthly turnover, used while it has no clearing.", 20000,
            "estimated turnover, monthly turnover", "turnover.estimated:monthly_mwh",
        ),
        Column(
            "credit_class", "Credit class", "number", "From 1 (best) to 5. Give the equity too.",
            3, "bonitätsklasse", "credit_class.set:credit_class",
        ),
        Column(
            "equity", "Equity", "money", "The equity that goes with its credit class.", 2000000,
            "eigenkapital, eigenmittel", "credit_class.set:equity",
        ),
        Column(
            "call_offs", "Open call-offs", "money", "Merit order call-offs not yet invoiced.",
            None, "", "call_offs.observed:amount",
        ),
        Column(
            "status", "Status", "text",
            "The stage that you have taken it to. Leave it empty or choose OK, and the figures"
            " decide.", "OK", "stage, cover status, cover, state",
        ),
        Column(
            "notice_received", "Notice received", "date",
            "When it received the notice of that stage: for a Cover Default the default notice,"
            " and for grace the reminder, with the time. The timetable goes on from then.",
            None, "notice sent, notice date, notice served", "position.opened:notice_received",
        ),
        Column(
            "breach_notice", "Breach notice sent", "date",
            also="breach notice received, breach notice, breach notice date",
            needs="position.opened:reduced_limit_until", offered=False,
        ),
        Column(
            "default_notice", "Default notice sent", "date",
            also="default notice received, default notice, default notice date",
            needs="position.opened:reduced_limit_until", offered=False,
        ),
        Column(
            "responded", "Response received", "date",
            "In a Cover Default: when its formal response came. If it is empty, it is chased.",
            None, "formal response", "response.received:at",
        ),
        Column(
            "called", "Requirement called", "money",
            "The requirement that its margin call stated. If it is empty, that at the cut-over.",
            None, "", "position.opened:called",
        ),
        Column(
            "reduced_limit_until", "Reduced limit until", "date",
            "After a cured Cover Default: the day on which the full ratio limit returns.", None,
            "80% limit until, 80% limit ends", "position.opened:reduced_limit_until",
        ),
        Column(
            "charges_owed", "Charges owed", "money", "Interest and fees that are still unpaid.",
            None, "interest and fees, interest and fees owed", "position.opened:charges_owed",
        ),
        Column(
            "prepayment", "Unallocated cash", "money",
            "Money received that you have set against no invoice. It meets the invoice due first.",
            None, "paid on account, on account, prepayments", "payment.received:amount",
        ),
        Column(
            "payables", "Owed to the user", "money", "Money that you owe it.", None, "",
            "payable.recorded:amount",
        ),
        Column(
            "hold", "Hold", "text", "A reason here keeps back suspension and termination.", None,
            "hold reason", "hold.placed:reason",
        ),
        REMARK,
    ),
)
