"""Every number in the annex, and those we supply where it names none."""

from datetime import time
from typing import Annotated

from pydantic import StringConstraints

from ..fields import Amount, ClockTime, Count, Percent, Quantity, Rate
from ..parameters import Parameters, parameter

Countries = Annotated[str, StringConstraints(pattern=r"^[A-Z]{2}( [A-Z]{2})*$")]

_EU_AND_SWITZERLAND = (
    "AT BE BG CH CY CZ DE DK EE ES FI FR GR HR HU IE IT LT LU LV MT NL PL PT RO SE SI SK"
)


class AgcsParameters(Parameters):
    minimum_base: Amount = parameter("50000", "2.1", "The least base collateral")
    price_move: Percent = parameter("10", "2.2", "A greater move in the mean price recalculates")
    position_days: Count = parameter(68, "2.4", "Days to which an open position is extrapolated")
    clearing_fee: Quantity = parameter("0", "2.5(a)", "EUR/MWh")
    tax_rate: Percent = parameter("20", "2.5(a)", "Tax, in percent")
    turnover_periods: Count = parameter(12, "2.5(a)", "Periods in the mean turnover")
    turnover_days: Count = parameter(4, "2.5(a)", "Days of turnover to cover")
    month_days: Count = parameter(30, "2.5(a)", "Days in a month of turnover")
    price_days: Count = parameter(30, "2.5(a)", "Days in the mean price")
    cost_periods: Count = parameter(3, "2.5(a)", "Periods searched for the highest costs")
    cost_multiple: Quantity = parameter("2", "2.5(a)", "Times the highest balancing cost")
    call_off_multiple: Quantity = parameter("1.5", "2.5(b)", "Times the highest call-off cost")
    equity_share: Percent = parameter("0.5", "2.5(e)", "Percent of equity for each credit class")
    eligible_countries: Countries = parameter(
        _EU_AND_SWITZERLAND, "3.1(b)", "Where a bank or an account may be (3.2)"
    )
    guarantee_months: Count = parameter(24, "3.1(b)", "A guarantee's least term when lodged")
    cross_holding_limit: Percent = parameter("10", "3.1(b)", "The greatest cross-holding")
    call_threshold: Amount = parameter("2000", "5.1", "A greater shortfall is called")
    call_days: Count = parameter(2, "5.1", "Banking days from receipt to meet a call")
    call_time: ClockTime = parameter(time(11), "5.1", "The deadline on that day")
    grace_hours: Count = parameter(72, "5.2(a)", "Elapsed hours of grace")
    imminent_grace_hours: Count = parameter(24, "5.2(a)", "The same where default is imminent")
    interest_margin: Rate = parameter("8", "5.2(c)", "Points over the base rate")
    interest_basis: Count = parameter(360, "5.2(c)", "Days in the interest year")
    payment_grace_days: Count = parameter(7, "6.1", "Days from a payment reminder to realisation")
    mutualisation_cap: Amount = parameter(
        "10000000", "6.1(b)", "The most that others bear for one defaulter", per_user=False
    )
    replenishment_days: Count = parameter(1, "6.3", "Banking days from receipt to replenish")
