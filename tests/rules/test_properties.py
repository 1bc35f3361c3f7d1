"""What must hold for any history. Each seed makes one, so a failure can be run again."""

from datetime import datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from story import AUSTRIA, GB, play

from gridcover.rules.money import apportion

USERS = "acme", "bee", "cee"
START, END = datetime.fromisoformat("2026-04-01T08:00"), "2026-09-30T12:00"
RULEBOOKS = "dcusa", "unc0112", "agcs"
SEEDS = range(10)
CAF = {"AA": 100, "A": 40, "BBB": 19, "BB-": 15, "B": 0}


def money(rng, most):
    return Decimal(rng.randrange(1, most * 100)) / 100


def moments(rng, count):
    hours = sorted(rng.sample(range(24 * 150), count))
    return [START + timedelta(hours=hour) for hour in hours]


def opening(rulebook):
    if rulebook == "agcs":
        each = "collateral.lodged collateral=C kind=cash amount=130000 user={}"
    else:
        each = "rating.set agency=sp rating=BBB party={}"
    lines = (
        f"2026-01-05 {e.format(u)}\n" for u in USERS[1:] for e in ("user.registered user={}", each)
    )
    suspends = "2026-01-05 parameter.set name=suspends value=true\n"
    return (AUSTRIA if rulebook == "agcs" else GB + suspends) + "".join(lines)


def money_event(rng, rulebook, n, at, invoices):
    """An event that moves money, as a type and its fields."""
    user, amount = rng.choice(USERS), money(rng, 150000)
    named = rng.choice(invoices[user] or ["none"])
    kinds = (
        ["cash", "bank_guarantee"]
        if rulebook == "agcs"
        else ["cash", "escrow", "letter_of_credit", "other"]
    )
    match rng.choices(range(8), [6, 2, 1, 1, 1, 2, 1, 3])[0]:
        case 0:
            invoices[user].append(f"I{n}")
            due = at.date() + timedelta(days=rng.randrange(25))
            category = rng.choice(["use_of_system", "use_of_system", "other"])
            line = f"invoice.issued invoice=I{n} amount={amount} due={due} category={category}"
        case 1:
            line = f"payment.received amount={amount} invoice={rng.choice([named, 'null'])}"
        case 2:
            line = f"credit_note.issued amount={money(rng, 9000)} invoice={named}"
        case 3:
            line = f"invoice.disputed invoice={named} amount={money(rng, 50000)}"
        case 4:
            outcome = rng.choice(["rejected", "without_merit"])
            line = f"dispute.resolved invoice={named} outcome={outcome}"
        case 5:
            line = f"collateral.lodged collateral=K{n} kind={rng.choice(kinds)} amount={amount}"
        case 6:
            line = f"payable.recorded amount={money(rng, 9000)}"
        case _:
            line = "recovery.ordered"
    return f"{line} user={user}"


def cover_event(rng, rulebook, n, at):
    """An event that moves what a user is allowed, or must post."""
    user, expires = rng.choice(USERS), at.date() + timedelta(days=rng.randrange(90))
    amount, flag = money(rng, 200000), rng.choice(["true", "false"])
    lodge = f"collateral.lodged user={user} collateral=E{n} amount={money(rng, 90000)}"
    lines = [
        f"{lodge} kind=cash expires={expires}",
        f"base_rate.set rate={rng.randrange(-1, 6)}",
        f"calendar.changed date={expires} working={flag}",
    ]
    if rulebook == "agcs":
        lines += [
            f"turnover.estimated user={user} monthly_mwh={money(rng, 50000)}",
            f"price.published price={money(rng, 60)}",
            f"position.observed user={user} amount={amount} days={rng.randrange(20, 60)}",
            f"credit_class.set user={user} credit_class={rng.randrange(1, 6)} equity={amount * 15}",
            f"hold.placed user={user}",
        ]
    else:
        party = rng.choice([party for party in (*USERS, "parent") if party != user])
        cap = rng.choice(["", f"amount={amount}"])
        lines += [
            f"guarantee.lodged user={user} guarantee=G{n} provider={party} {cap} expires={expires}",
            f"rating.set party={party} agency=sp rating={rng.choice(list(CAF))}",
            f"payment_record.elected user={user} elected={flag}",
            f"{lodge} kind=other effectiveness=33.3",
            f"rav.set amount={money(rng, 40000000)}",
        ]
    return rng.choice(lines)


def history(seed, rulebook, *, cover):
    rng, invoices, lines = Random(seed), {user: [] for user in USERS}, []
    for n, at in enumerate(moments(rng, 45)):
        if cover and rng.random() < 0.4:
            line = cover_event(rng, rulebook, n, at)
        else:
            line = money_event(rng, rulebook, n, at, invoices)
        lines.append(f"{at.isoformat()} {line} id=h{n:02}\n")
    return opening(rulebook) + "".join(lines)


@pytest.mark.parametrize("rulebook", RULEBOOKS)
def test_money_is_conserved_through_allocation_recovery_and_mutualisation(rulebook):
    clauses = set()
    for seed in SEEDS:
        book = play(history(seed, rulebook, cover=False), END, rulebook).book
        draws = [entry for entry in book.log() if entry.kind == "draw"]
        ordered_for = {
            event["id"]: event["user"] for event in book.journal(types=["recovery.ordered"])
        }
        clauses |= {draw.clause for draw in draws}
        repaid = owed_back = 0
        for user in USERS:

            def total(*types, user=user, book=book):
                return sum(Decimal(e["amount"]) for e in book.journal(types=types, user=user))

            def drawn(some):
                return sum(Decimal(draw.figures["amount"]) for draw in some)

            status = book.status(user)
            recovered = drawn(d for d in draws if ordered_for[d.events[0]] == user)
            received = total("payment.received", "credit_note.issued") + recovered
            # What others bore is owed to them, and what of it is not owed now has been repaid.
            borne = drawn(d for d in draws if ordered_for[d.events[0]] == user != d.user)
            own_repaid = borne - status.figures.get("mutualised", 0)
            owing = total("invoice.issued") - received + own_repaid
            # After termination, money also meets interest and fees.
            owing += status.interest + status.fees - status.charges_owed
            assert status.unpaid - status.prepayment == owing, seed
            given_up = drawn(d for d in draws if d.user == user)
            lodged = total("collateral.lodged", "payable.recorded")
            own_owed_back = status.collateral + status.payables - (lodged - given_up)
            assert 0 <= own_owed_back <= given_up * (rulebook == "agcs"), seed
            repaid, owed_back = repaid + own_repaid, owed_back + own_owed_back
            assert min(status.unpaid, status.prepayment, status.collateral, status.payables) >= 0
        assert repaid == owed_back, seed
    wanted = (
        {"5.2(b)", "6.1(a)", "6.1(b)"}
        if rulebook == "agcs"
        else {"4.2(a)", "4.2(b)", "4.2(c)", "4.2(e)"}
    )
    assert clauses == wanted, "the histories must reach every source"


CENTS = st.integers(0, 10**14).map(lambda n: Decimal(n).scaleb(-2))


@settings(derandomize=True, deadline=None, database=None)
@given(CENTS, st.dictionaries(st.text("abc", min_size=1), CENTS.filter(bool), min_size=1))
def test_shares_add_up_to_the_cent_and_each_is_within_a_cent_of_its_proportion(loss, bases):
    shares = apportion(loss, bases)
    assert sum(shares.values()) == loss
    for user, base in bases.items():
        exact = Fraction(loss) * Fraction(base) / Fraction(sum(bases.values()))
        assert abs(Fraction(shares.get(user, 0)) - exact) < Fraction(1, 100)


@pytest.mark.parametrize("seed", SEEDS)
def test_guarantees_never_exceed_the_providers_entitlement(seed):
    rng, users = Random(seed), [f"u{n}" for n in range(5)]
    # The users have no allowance of their own, so all that they show is the parent's.
    text = GB + "".join(f"2026-01-05 user.registered user={user}\n" for user in [*users, "parent"])
    text += "2026-01-05 rating.set party=parent agency=sp rating=A\n"
    rating, caps, checks = "A", {}, []
    for n, at in enumerate(moments(rng, 16)):
        user = rng.choice(users)
        if rng.random() < 0.25:
            rating = rng.choice(list(CAF))
            text += f"{at.isoformat()} rating.set party=parent agency=sp rating={rating}\n"
        else:
            cap = caps[user] = rng.choice([None, money(rng, 150000), money(rng, 150000)])
            terms = f"amount={cap} mode={rng.choice(['substitute', 'additional'])}" if cap else ""
            lodged = f"guarantee.lodged user={user} guarantee=G{n} provider=parent {terms}"
            text += f"{at.isoformat()} {lodged}\n"
        checks.append((at.isoformat(), 5000 * CAF[rating], dict(caps)))
    book = play(text, END, "unc0112").book
    for at, entitlement, caps in checks:
        shown = {status.user: status.credit_allowance for status in book.users(at=at)}
        grants = {user: shown[user] for user, cap in caps.items() if cap}
        assert all(0 <= grant <= caps[user] for user, grant in grants.items())
        (left,) = {shown["parent"], *(shown[user] for user, cap in caps.items() if not cap)}
        assert left >= 0
        assert sum(grants.values()) + left == entitlement


@pytest.mark.parametrize("rulebook", RULEBOOKS)
def test_lodging_the_shown_shortfall_in_cash_always_cures(rulebook):
    short = {"breached", "cover_default", "mpas_suspended", "top_up_due", "margin_call", "grace"}
    cured = set()
    for seed in SEEDS:
        text, rng = history(seed, rulebook, cover=True), Random(seed)
        book = play(text, END, rulebook).book
        entries = [entry for entry in book.log() if entry.to in short]
        for entry in rng.sample(entries, min(len(entries), 3)):
            at = f"{entry.at + timedelta(minutes=1):%Y-%m-%dT%H:%M}:07"
            status = book.status(entry.user, at=at)
            if status.cover in short:
                cash = f"collateral=cure kind=cash amount={status.shortfall} user={entry.user}"
                story = play(f"{text}{at} collateral.lodged {cash}", at, rulebook)
                cover, shortfall = story.figures("cover", "shortfall", user=entry.user)
                assert cover in ("normal", "warned"), seed
                assert shortfall == "0.00", seed
                cured.add(status.cover)
    assert cured == short & set(book.rulebook.machines[0].states)


def outcome(book):
    return (
        sorted(repr((e.at, e.user, e.from_, e.to, e.figures)) for e in book.log()),
        sorted(repr((n.issued_at, n.user, n.kind, n.subject, n.facts)) for n in book.notices()),
        book.users(),
    )


@pytest.mark.parametrize("seed", SEEDS[:6])
@pytest.mark.parametrize("rulebook", RULEBOOKS)
def test_an_extra_judgement_at_any_instant_changes_nothing(rulebook, seed):
    text = history(seed, rulebook, cover=True)
    # Restating a working day long past has everyone judged, and means nothing.
    days = (START + timedelta(days=n, minutes=Random(n).randrange(900)) for n in range(180))
    extra = "".join(
        f"{at.isoformat()} calendar.changed date=2020-06-01 working=true\n" for at in days
    )
    assert outcome(play(text + extra, END, rulebook).book) == outcome(
        play(text, END, rulebook).book
    )


@pytest.mark.parametrize("seed", SEEDS[:6])
def test_without_guarantees_unc0112_is_dcusa(seed):
    lines = history(seed, "dcusa", cover=True).splitlines()
    text = "\n".join(line for line in lines if "guarantee.lodged" not in line)
    assert outcome(play(text, END, "unc0112").book) == outcome(play(text, END, "dcusa").book)
