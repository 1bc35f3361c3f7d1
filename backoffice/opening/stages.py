"""What a register's words for a user's status mean."""

import re
from datetime import date, time

from ...rules import AnyRulebook, quoted
from ...schedules import Calendar
from .. import wording as w
from ..feeds.tables.cells import word
from .register import Record, Register
from .values import DATE_IN_TEXT, Values

_SAID = {
    "normal": "ok, good, fine, active, live, current, clear, within limit",
    "warned": "warning, warning sent",
    "top_up_due": "top-up, top-up requested",
    "breached": "breach, in breach",
    "cover_default": "in cover default",
    "mpas_suspended": "suspended",
    "margin_call": "called",
    "grace": "reminder, grace period, in grace",
}
_LIMIT = re.compile(
    rf"(?:80 ?%|reduced) (?:ratio )?limit (?:until|till|to) ({DATE_IN_TEXT})", re.IGNORECASE
)
_BREAK = re.compile(r" [-\u2013\u2014] |[(;:,]")
_BY_THE_FIGURES = ("normal", "warned", "terminated")


def read_status(text: str, rulebook: AnyRulebook, values: Values, key: str) -> dict[str, object]:
    """The `stage`, any `limit_until`, and the `remark` that is left. Raises `ValueError`."""
    found: dict[str, object] = {}
    if limit := _LIMIT.search(text):
        found["limit_until"] = values.moment(key, limit[1])
        text = text.replace(limit[0], "")
    head = _BREAK.split(text)[0]
    states = rulebook.machines[0].states
    stages = {word(state): state for state in states} | {"": states[0], "ok": states[0]}
    stages |= {word(s): state for state in states for s in _SAID.get(state, state).split(",")}
    if word(head) not in stages or not (word(head) or limit):
        known = ", ".join(["OK", *map(w.label, states[1:])])
        raise ValueError(f"{quoted(text)} is no stage that this rulebook has; write one of {known}")
    if word(remark := text[len(head) :]):
        found["remark"] = remark.strip(" -\u2013\u2014();:,")
    return found | {"stage": stages[word(head)]}


def settle_stage(register: Register, user: Record, rulebook: AnyRulebook) -> None:
    """Leaves in `cover` and `notice_received` what `position.opened` is to say."""
    values, stage = user.values, user.values.get("stage", "normal")
    if remark := values.get("remark"):
        register.doubt(f"The remark {quoted(remark)} in a status has no effect.", user.user)
    until = values.get("limit_until")
    if until and values.setdefault("reduced_limit_until", until) != until:
        register.refuse(user, "status", "gives another end to the reduced limit than its column")
    own = {"breached": "breach_notice", "cover_default": "default_notice"}.get(stage, "")
    if own in values and values.setdefault("notice_received", values[own]) != values[own]:
        register.refuse(user, own, "differs from the other date given for this notice")
    if stage in _BY_THE_FIGURES or stage == rulebook.machines[0].states[0]:
        if values.keys() & {"notice_received", "breach_notice", "default_notice"}:
            register.doubt(
                "A notice has a date, but the status names no open stage, so it is taken as"
                " cured and no timetable runs from it.",
                user.user,
            )
        values.pop("notice_received", None)
        return
    values["cover"] = stage
    if stage == "grace" and (had := values.get("notice_received")) and had.time() == time():
        register.doubt(
            "The reminder has a date but no time, so grace is counted from the start of that day"
            " and may end too soon. Give the time with it.",
            user.user,
        )
    if stage == "top_up_due" or "notice_received" in values:
        return
    if stage == "mpas_suspended" and (told := values.get("default_notice")):
        values["notice_received"] = told
    elif stage != "breached" and (breach := user.day("breach_notice")):
        values["notice_received"] = day = _default_notice(register, breach, rulebook)
        register.doubt(
            f"Only the notice of breach has a date ({w.day(breach)}), so the notice of Cover"
            f" Default is taken as received when the timetable sends it, on {w.day(day)}."
            " Suspension is counted from then: if it went later, give that date in a column"
            " 'Notice received'.",
            user.user,
        )
    else:
        cause = (
            f"says {quoted(values['status'])}, but not when that notice was received. Give the date"
            " in a column 'Notice received' or, if none was served, clear the status"
        )
        register.refuse(user, "status", cause)


def _default_notice(register: Register, breach: date, rulebook: AnyRulebook) -> date:
    """Day+1 of the default that followed this notice of breach, but not after the cut-over."""
    terms = rulebook.parameters()
    for name in register.settings.keys() & {"region", "cure_days"}:
        terms = terms.changed({name: register.settings[name]})
    calendar = Calendar(rulebook.zone, rulebook.holidays(terms))
    day_1 = calendar.after(calendar.on_or_after(breach.toordinal()), terms.cure_days + 1)
    return min(date.fromordinal(day_1), register.cut_over)
