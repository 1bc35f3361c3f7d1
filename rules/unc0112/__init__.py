"""GB gas: UNC Modification Proposal 0112 on group credit. All else is as `dcusa`."""

from .rulebook import Unc0112

__all__ = ["Unc0112"]
