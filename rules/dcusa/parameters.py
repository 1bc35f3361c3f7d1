"""Every number in Schedule 1, and those we supply where it names none."""

from datetime import time
from typing import Annotated, Literal

from pydantic import Field

from ..fields import Amount, ClockTime, Count, Percent, Quantity, Rate
from ..parameters import Parameters, parameter
from ..ratings import Rating

Ratio = Annotated[Quantity, Field(gt=0, le=1000)]


class DcusaParameters(Parameters):
    region: Literal["ENG", "WLS", "SCT", "NIR"] = parameter(
        "ENG", "reading", "Whose bank holidays apply", per_user=False
    )
    letter_of_credit_months: Count = parameter(
        6, "1.2(a)", "A letter's least first term, and least extension (3.10)"
    )
    bank_minimum_rating: Rating = parameter("A-", "10.1", "The least rating of a letter's bank")
    value_days: Count = parameter(15, "2.2(b)", "Days of charges in the Fifteen Days' Value")
    value_basis: Literal["net", "gross"] = parameter(
        "net",
        "2.2(b)",
        "Whether credits and upheld disputes come off a month's billing: net, gross",
    )
    initial_value_at_risk: Amount = parameter("1000", "2.3", "Value at Risk before any invoice")
    rav_share: Percent = parameter("2", "2.4", "Percent of RAV that a CAF of 100% gives")
    caf_aa: Percent = parameter("100", "2.5", "CAF for AAA to AA, Aaa to Aa2")
    caf_a: Percent = parameter("40", "2.5", "CAF for AA- to A-, Aa3 to A3")
    caf_bbb_plus: Percent = parameter("20", "2.5", "CAF for BBB+, Baa1")
    caf_bbb: Percent = parameter("19", "2.5", "CAF for BBB, Baa2")
    caf_bbb_minus: Percent = parameter("18", "2.5", "CAF for BBB-, Baa3")
    caf_bb_plus: Percent = parameter("17", "2.5", "CAF for BB+, Ba1")
    caf_bb: Percent = parameter("16", "2.5", "CAF for BB, Ba2")
    caf_bb_minus: Percent = parameter("15", "2.5", "CAF for BB-, Ba3")
    assessment_interval_months: Count = parameter(12, "2.7", "Least months between requests")
    assessment_months: Count = parameter(1, "2.8", "Months for the operator to procure one")
    caf_score_10: Percent = parameter("20", "2.9", "CAF for a score of 10")
    caf_score_9: Percent = parameter("19", "2.9", "CAF for a score of 9")
    caf_score_8: Percent = parameter("18", "2.9", "CAF for a score of 8")
    caf_score_7: Percent = parameter("17", "2.9", "CAF for a score of 7")
    caf_score_6: Percent = parameter("16", "2.9", "CAF for a score of 6")
    caf_score_5: Percent = parameter("15", "2.9", "CAF for a score of 5")
    caf_score_4: Percent = parameter("13", "2.9", "CAF for a score of 4")
    caf_score_3: Percent = parameter("10", "2.9", "CAF for a score of 3")
    caf_score_2: Percent = parameter("7", "2.9", "CAF for a score of 2")
    caf_score_1: Percent = parameter("3", "2.9", "CAF for a score of 1")
    caf_score_0: Percent = parameter("0", "2.9", "CAF for a score of 0")
    record_monthly_factor: Percent = parameter("0.033", "2.12", "CAF for each good month")
    record_full_months: Count = parameter(60, "2.12", "Good months that earn the maximum")
    record_maximum: Percent = parameter("2", "2.12", "The greatest Payment Record Factor")
    warning_share: Percent = parameter("85", "2.17", "Percent of the ratio limit that warns")
    ratio_limit: Ratio = parameter("100", "10.1", "The Indebtedness Ratio Limit")
    breach_causes: Literal["value_at_risk", "any"] = parameter(
        "value_at_risk", "3.2", "What makes an excess a breach: a rise in value_at_risk, or any"
    )
    cure_ratio: Ratio = parameter("80", "3.2", "The ratio at or below which a breach is cured")
    cure_days: Count = parameter(2, "3.2", "Working Days from receipt to cure a breach")
    reduced_ratio_limit: Ratio = parameter("80", "3.4", "The ratio limit after a Cover Default")
    reduced_limit_months: Count = parameter(12, "3.4", "Months from the cure that it lasts")
    response_days: Count = parameter(2, "3.5", "Working Days from the default notice to Day+3")
    suspends: bool = parameter(True, "3.5", "Whether the timetable goes on to suspension")
    suspension_days: Count = parameter(4, "3.5", "Working Days from the default notice to Day+5")
    interest_margin: Rate = parameter("8", "3.5", "Points over the base rate")
    interest_basis: Count = parameter(365, "3.5", "Days in the interest year")
    fee_low: Amount = parameter("40", "3.5", "The fee for a small shortfall")
    fee_middle: Amount = parameter("70", "3.5", "The fee for a middling shortfall")
    fee_high: Amount = parameter("100", "3.5", "The fee for a large shortfall")
    fee_middle_from: Amount = parameter("1000", "3.5", "The least middling shortfall")
    fee_high_from: Amount = parameter("10000", "3.5", "The least large shortfall")
    rav_notice_months: Count = parameter(1, "3.6", "Months of notice before a new RAV")
    release_days: Count = parameter(2, "3.9", "Working Days for the operator to release")
    renewal_days: Count = parameter(10, "3.10", "Working Days before expiry to renew a letter")
    payment_time: ClockTime = parameter(time(17, 30), "4.1", "The deadline on a Payment Date")
    referral_days: Count = parameter(14, "8.2", "Days before a dispute may be referred")
