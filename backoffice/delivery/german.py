"""The sentences that the Austrian rules put into a notice's facts, in German.

Facts are on record in English, so they are matched as they stand.
"""

import re

from .. import wording

_SUM = r"(?:[A-Z]{3} )?(?P<sum>\d[\d,]*(?:\.\d+)?)"
_NAME = r"(?P<name>.+)"

_SENTENCES = {
    rf"Lodge {_SUM} of collateral\.": "Erlegen Sie Sicherheiten in Höhe von {sum}.",
    rf"Pay {_SUM} on invoice {_NAME}\.": "Zahlen Sie {sum} auf die Rechnung {name}.",
    rf"{_SUM} from cash {_NAME}": "{sum} aus der Barsicherheit {name}",
    rf"{_SUM} from bank guarantee {_NAME}": "{sum} aus der Bankgarantie {name}",
    rf"{_SUM} from securities {_NAME}": "{sum} aus den Wertpapieren {name}",
    rf"{_SUM} from payables": "{sum} aus Ihren Guthaben",
    # These follow "weil".
    rf"nothing of {_NAME} is held": "von der Sicherheit {name} nichts mehr hinterlegt ist",
    "nothing was asked for": "kein Betrag beantragt wurde",
    "the user is under a margin call": "eine Nachforderung offen ist",
    "the user has overdue invoices": "Rechnungen überfällig sind",
    "there is no excess cover": "keine Überdeckung besteht",
    "no second clearing has followed the termination": (
        "seit der Vertragsauflösung noch kein zweites Clearing stattgefunden hat"
    ),
    "the month of termination has not had its second clearing": (
        "für den Monat der Vertragsauflösung noch kein zweites Clearing stattgefunden hat"
    ),
    rf"{_SUM} is still owed": "noch {sum} offen sind",
    rf"{_SUM} more was refunded than was prepaid": (
        "um {sum} mehr rückerstattet als vorausbezahlt wurde"
    ),
    rf"{_NAME} is outside the EU and Switzerland": (
        "das Land {name} außerhalb der EU und der Schweiz liegt"
    ),
    r"the cross-holding of (?P<share>[\d.]+)% is over (?P<limit>[\d.]+)%": (
        "die wechselseitige Beteiligung von {share} über {limit} liegt"
    ),
    "the bank is unrated": "die Bank kein Rating hat",
    r"under (?P<months>\d+) months remained when it was lodged": (
        "die Restlaufzeit beim Erlag unter {months} Monaten lag"
    ),
}

_THEN = "on the date of the request, "
_NEXT_DRAW = re.compile(r", then (?=\d[\d.]* from )")
_CLAUSE = re.compile(r"(?<=[a-z%]) \((\d[\w.(), ]*)\)$")


def translated(text: object, currency: str) -> str:
    """A sentence that is not known stays in English: the notice must still go."""
    return ", danach ".join(_sentence(part, currency) for part in _NEXT_DRAW.split(str(text)))


def _sentence(text: str, currency: str) -> str:
    if text.startswith(_THEN):
        return f"{_sentence(text.removeprefix(_THEN), currency)}; maßgeblich ist der Antragstag"
    for english, german in _SENTENCES.items():
        if found := re.fullmatch(english, text):
            parts = found.groupdict()
            if "sum" in parts:
                parts["sum"] = wording.austrian_money(parts["sum"].replace(",", ""), currency)
            for name in parts.keys() & {"share", "limit"}:
                parts[name] = wording.austrian_percent(parts[name])
            return german.format_map(parts)
    if cited := _CLAUSE.search(text):
        return f"{_sentence(text[: cited.start()], currency)} (Punkt {cited[1]})"
    return text
