"""The two state machines, the notices and the deadlines of the annex."""

from ..machine import Move, StateMachine
from ..notices import NoticeKind
from ..rulebook import Step

UNDER_CALL = ("margin_call", "reminder", "grace")

COVER = StateMachine(
    "cover",
    ["normal", *UNDER_CALL, "terminated"],
    [
        Move(("normal",), "margin_call", "5.1", "Over EUR 2,000 short"),
        Move(("margin_call",), "reminder", "5.2", "The call is not met in time"),
        Move(("reminder",), "grace", "5.2(a)", "The reminder goes out"),
        Move(
            UNDER_CALL,
            "normal",
            "5.1",
            "The call is met, or at the end of grace met to within EUR 2,000",
        ),
        Move(("grace",), "terminated", "5.2(a)", "Grace has ended, or termination is served"),
        Move(
            ("normal", "margin_call", "reminder"), "terminated", "5.3(c)", "Termination is served"
        ),
    ],
    defaults=UNDER_CALL,
)

PAYMENT = StateMachine(
    "payment",
    ["current", "overdue", "realisable"],
    [
        Move(("current",), "overdue", "6.1", "Unpaid at the end of its due date"),
        Move(("overdue",), "realisable", "6.1", "Unpaid a week after the reminder"),
        Move(("realisable",), "overdue", "6.1", "All that is overdue is within its week"),
        Move(("overdue", "realisable"), "current", "6.1", "Nothing is overdue"),
    ],
)

ABOUT_COVER = "margin_call", "replenishment", "reminder", "termination"
_CALL_TERMS = "call_days", "call_time"

NOTICES = {
    "collateral_ineligible": NoticeKind("3.1", "Collateral counts nothing"),
    "requirement": NoticeKind("5", "The collateral requirement has changed"),
    "margin_call": NoticeKind(
        "5.1", "Margin call", kept=True, terms=_CALL_TERMS, deadlines=("deadline",)
    ),
    "reminder": NoticeKind(
        "5.2(a)", "Reminder and grace period", ("operator",), kept=True, deadlines=("deadline",)
    ),
    "termination": NoticeKind(
        "5.2(a)", "The contract is terminated", ("operator",), kept=True, sanction=True
    ),
    "release_approved": NoticeKind("5.3", "A release of collateral is approved", ("operator",)),
    "release_refused": NoticeKind("5.3", "A release of collateral is refused"),
    "payment_reminder": NoticeKind(
        "6.1", "Payment reminder", kept=True, terms=("payment_grace_days",), deadlines=("deadline",)
    ),
    "draw": NoticeKind("6.2", "Collateral has been realised", ("operator",)),
    "replenishment": NoticeKind(
        "6.3",
        "Collateral must be replenished",
        kept=True,
        terms=_CALL_TERMS,
        deadlines=("call_deadline",),
    ),
}

STEPS = {
    "collateral_expiry": Step("4", "Collateral stops counting", passive=True),
    "call_period": Step("5.2", "Reminder, withholding and interest, unless the call is met"),
    "grace_start": Step("5.2(a)", "The grace period starts", passive=True),
    "termination": Step("5.2(a)", "Termination, unless the call is met"),
    "release_decision": Step("5.3", "A request that came late is decided", None, passive=True),
    "due_date": Step("6.1", "Overdue, unless paid", routine=True),
    "payment_reminder": Step("6.1", "A payment reminder goes out"),
    "payment_grace": Step("6.1", "Collateral may be realised, unless paid"),
}
