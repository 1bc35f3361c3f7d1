"""How the command line, the console and notices all show a figure."""

import re
from decimal import Decimal

_AMOUNT = re.compile(r"-?[1-9][0-9]{3,}\.[0-9]{2}").fullmatch


def separated(value: object) -> str:
    """What is plainly an amount gets thousands separators; anything else stays as it is."""
    text = str(value)
    return f"{Decimal(text):,}" if _AMOUNT(text) else text
