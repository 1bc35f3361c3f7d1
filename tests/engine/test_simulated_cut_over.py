"""The simulation's histories, taken over halfway with stages stated at random."""

from datetime import datetime, time, timedelta

import pytest
from engine.histories import START, USERS, History
from engine.test_simulation import (
    SEEDS,
    Operator,
    check_export,
    check_log_leads_to_the_states,
)


def take_over(history):
    draw, gas = history.random, history.rulebook == "agcs"
    day = START.date() + timedelta(draw.randint(10, 50))
    cut_over = datetime.combine(day, time(), history.zone)
    first = history.arrivals[0][0] - timedelta(seconds=1)
    history.exactly(first, first, "parameter.set", name="cut_over", value=str(day))
    stages = ["top_up_due", "breached", "cover_default", "mpas_suspended"]
    for user in USERS:
        stated = {
            "cover": draw.choice(["margin_call", "grace"] if gas else stages),
            "notice_received": str(day - timedelta(draw.choice([0, 1, 3, 30]))),
        }
        if not gas:
            stated["billed_last_month"] = draw.choice(["0", "90000", "900000"])
            stated["paid_on_time_since"] = draw.choice([None, "2023-01-31"])
        recorded = history.later(cut_over, -24, 0, 9, 9, 200)
        event = history.exactly(cut_over, recorded, "position.opened", user=user, **stated)
        if draw.random() < 0.2:
            history.exactly(history.later(recorded, 30, 300), None, "event.voided", event=event)
    history.arrivals.sort(key=lambda arrival: arrival[0])
    return cut_over


@pytest.mark.parametrize("seed", range(SEEDS // 4))
@pytest.mark.parametrize("rulebook", ["dcusa", "unc0112", "agcs"])
def test_history_stays_silent_and_the_book_verifies_whatever_arrives_when(
    rulebook, seed, monkeypatch
):
    monkeypatch.setattr("gridcover.engine.evaluation.instants._SNAPSHOT_EVERY", 1 + seed % 8)
    history = History(rulebook, seed)
    cut_over = take_over(history)
    book = Operator(history).run()
    assert book.verify().findings == []
    check_log_leads_to_the_states(book)
    check_export(book, history)
    assert [notice for notice in book.notices() if notice.issued_at < cut_over] == []
    assert {entry.to for entry in book.log() if entry.at < cut_over} <= {"terminated", "drawn"}
