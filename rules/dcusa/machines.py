"""The two state machines, the notices and the deadlines of Schedule 1."""

from ..machine import Move, StateMachine
from ..notices import NoticeKind
from ..rulebook import Step

NO_BREACH = ("normal", "warned", "top_up_due")
IN_BREACH = ("breached", "cover_default", "mpas_suspended")

COVER = StateMachine(
    "cover",
    [*NO_BREACH, *IN_BREACH, "terminated"],
    [
        Move(("normal",), "warned", "2.17", "The ratio reaches 85% of its limit"),
        Move(("warned",), "normal", "2.17", "The ratio falls below 85% of its limit"),
        Move(("normal", "warned"), "top_up_due", "1.5", "Over the limit, with no rise"),
        Move(("top_up_due",), "warned", "1.5", "At or below the limit again"),
        Move(("top_up_due",), "normal", "1.5", "Below the warning level again"),
        Move(NO_BREACH, "breached", "3.2", "At or above the limit after a rise, on a Working Day"),
        Move(("breached",), "cover_default", "3.3", "Two Working Days pass after receipt"),
        Move(("cover_default",), "mpas_suspended", "3.5", "The Day+5 notice is issued"),
        Move(IN_BREACH, "normal", "3.2", "Cured, and below the warning level"),
        Move(IN_BREACH, "warned", "3.2", "Cured, but at or above the warning level"),
        Move((*NO_BREACH, *IN_BREACH), "terminated", "5.1", "Termination is served"),
    ],
    defaults=IN_BREACH,
)

PAYMENT = StateMachine(
    "payment",
    ["current", "payment_default"],
    [
        Move(("current",), "payment_default", "4.1", "Unpaid at 17:30 on the Payment Date"),
        Move(("payment_default",), "current", "4.2", "Nothing is overdue"),
    ],
)

NOTICES = {
    "collateral_ineligible": NoticeKind("1.2", "Collateral counts nothing"),
    "top_up": NoticeKind("1.5", "Cover must be topped up"),
    "warning": NoticeKind("2.17", "The Indebtedness Ratio is near its limit"),
    "breach": NoticeKind(
        "3.2",
        "The Indebtedness Ratio has reached its limit",
        kept=True,
        terms=("cure_days",),
        deadlines=("deadline",),
    ),
    "cover_default": NoticeKind(
        "3.5",
        "Cover Default",
        ("authority", "operator"),
        kept=True,
        terms=("response_days", "suspension_days"),
        deadlines=("response_due", "deadline"),
    ),
    "response_overdue": NoticeKind("3.5", "No formal response has come", kept=True),
    "mpas_suspension": NoticeKind(
        "3.5", "MPAS is suspended", ("authority", "operator"), kept=True, sanction=True
    ),
    "mpas_reinstatement": NoticeKind("3.5", "MPAS is reinstated", ("authority", "operator")),
    "rav_change": NoticeKind(
        "3.6",
        "A new Regulatory Asset Value",
        kept=True,
        terms=("rav_notice_months",),
        deadlines=("effective",),
    ),
    "release_approved": NoticeKind("3.9", "A release of collateral is approved", ("operator",)),
    "release_refused": NoticeKind("3.8", "A release of collateral is refused"),
    "renewal": NoticeKind("3.10", "A Letter of Credit must be renewed"),
    "payment_default": NoticeKind("4.1", "Payment Default"),
    "draw": NoticeKind("4.2", "Cover has been drawn on", ("operator",)),
    "referral_open": NoticeKind(
        "8.2", "The dispute may be referred to the Authority", ("operator",), kept=True
    ),
}

STEPS = {
    "fifteen_days_value": Step(
        "2.2(b)", "A new month changes the Fifteen Days' Value", None, passive=True, routine=True
    ),
    "assessment_due": Step("2.8", "The operator must have procured the assessment", "operator"),
    "payment_record_growth": Step(
        "2.12", "The Payment Record Factor grows", None, passive=True, routine=True
    ),
    "guarantee_expiry": Step("2.18", "A guarantee stops counting", passive=True),
    "collateral_expiry": Step("1.5", "Collateral stops counting", passive=True),
    "working_day": Step(
        "3.2", "The excess becomes a breach as the Working Day starts", passive=True
    ),
    "breach": Step("3.2", "Notice of breach goes out"),
    "cure_period": Step("3.3", "Cover Default, unless cured"),
    "interest_and_fee": Step("3.5", "Interest and the fee begin"),
    "cover_default": Step("3.5", "Notice of Cover Default goes out"),
    "response_overdue": Step("3.5", "The formal response is due"),
    "mpas_suspension": Step("3.5", "MPAS suspension, unless cured"),
    "limit_restored": Step("3.4", "The ratio limit is restored", None, passive=True),
    "new_rav": Step("3.6", "The new RAV applies", None, passive=True),
    "release_decision": Step("3.8", "A request that came late is decided", None, passive=True),
    "release_due": Step("3.9", "The operator must have released the collateral", "operator"),
    "renewal": Step("3.10", "The Letter of Credit must have been renewed"),
    "payment_date": Step("4.1", "Payment Default, unless paid", routine=True),
    "payment_default": Step("4.1", "Notice of Payment Default goes out"),
    "referral_open": Step("8.2", "The dispute may be referred to the Authority", None),
}
