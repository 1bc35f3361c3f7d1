"""GB electricity distribution: Schedule 1 (Cover) of DCUSA, in its 2005 draft."""

from .rulebook import Dcusa

__all__ = ["Dcusa"]
