"""`dcusa` with the proposal's group credit in place of 2.18 and 2.19."""

from dataclasses import replace
from types import MappingProxyType

from .. import common
from ..dcusa import Dcusa, guarantees
from ..dcusa.account import DcusaAccount, DcusaWorld, Guarantee
from ..rulebook import Concern, Handlers
from . import group_credit
from .events import GroupGuaranteeLodged, SovereignRatingSet
from .parameters import UncParameters


class Unc0112(Dcusa):
    name = "unc0112"
    title = "GB gas: UNC Modification Proposal 0112 (group credit)"
    edition = "UNC Modification Proposal 0112, on DCUSA Schedule 1, 2005 draft"
    former_defaults = MappingProxyType({1: {**Dcusa.former_defaults[1], "suspends": "true"}})
    notices = MappingProxyType(
        {
            kind: replace(told, meaning=told.meaning.replace("MPAS", "Service"))
            for kind, told in Dcusa.notices.items()
        }
    )
    steps = MappingProxyType(
        {
            name: replace(step, meaning=step.meaning.replace("MPAS", "Service"))
            for name, step in Dcusa.steps.items()
        }
    )
    parameters = UncParameters

    def handlers(self) -> Handlers:
        return {
            **super().handlers(),
            GroupGuaranteeLodged: group_credit.lodge,
            SovereignRatingSet: common.nothing,
        }

    def _support(self, world: DcusaWorld, account: DcusaAccount) -> guarantees.Support:
        return group_credit.support(world, account)

    def _why_not(
        self, world: DcusaWorld, account: DcusaAccount, guarantee: Guarantee
    ) -> str | None:
        replaced = super()._why_not(world, account, guarantee)
        return replaced or group_credit.ineligible(world, account, guarantee)

    def concerns(self, world: DcusaWorld, account: DcusaAccount) -> list[Concern]:
        found = super().concerns(world, account)
        guarantee = guarantees.standing(account, world.today)
        if guarantee and (why := group_credit.ineligible(world, account, guarantee)):
            found.append(
                Concern(guarantee.event, f"guarantee {guarantee.name} does not count: {why}")
            )
        return found
