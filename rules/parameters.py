"""Every number that a rule uses, with its clause."""

from collections.abc import Mapping
from datetime import time
from decimal import Decimal
from typing import Any, Self, cast

from pydantic import BaseModel, ConfigDict, Field

from .fields import Amount, ClockTime, DateOrNone


def parameter(default: Any, clause: str, meaning: str, *, per_user: bool = True) -> Any:
    """Declares a parameter. Without `per_user` it cannot be agreed with one user alone."""
    extra: dict[str, Any] = {"clause": clause, "per_user": per_user}
    return Field(default, description=meaning, json_schema_extra=extra, validate_default=True)


class Parameters(BaseModel):
    """The values in force at one time. Each rulebook extends it."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    receipt_cut_off: ClockTime = parameter(
        time(17, 30), "reading", "A notice issued later is received on the next Working Day"
    )
    notice_time: ClockTime = parameter(time(9), "reading", "When a morning's notices go out")
    payment_tolerance: Amount = parameter(
        Decimal(0), "reading", "So much of an invoice, unpaid at its deadline, is written off"
    )
    wait_for: str = parameter(
        "", "reading", "Feeds that a notice against a user waits for, with commas", per_user=False
    )
    approve: str = parameter(
        "", "reading", "Kinds of notice that wait for a person, with commas; or adverse; or all"
    )
    cut_over: DateOrNone = parameter(
        "", "reading", "Events before this day are history, and nobody is judged", per_user=False
    )

    def changed(self, values: Mapping[str, str]) -> Self:
        return self.model_validate({**dict(self), **values})

    @classmethod
    def clause(cls, name: str) -> str:
        return cls._extra(name)["clause"]

    @classmethod
    def per_user(cls, name: str) -> bool:
        return cls._extra(name)["per_user"]

    @classmethod
    def _extra(cls, name: str) -> dict[str, Any]:
        return cast(dict[str, Any], cls.model_fields[name].json_schema_extra)
