"""Austrian gas balancing: the AGCS annex on risk management and collateral, v8.0 of 2012."""

from .rulebook import Agcs

__all__ = ["Agcs"]
