"""The accrued pension. B is arbitrary; `substitute(expr, {B: Lambda(x, final_pay(x))})` picks a formula."""

from sympy import Max, Sum

from symbolic_pensions.actuarial.discrete.ages import j, r, x, y
from symbolic_pensions.actuarial.discrete.salary import S, s
from symbolic_pensions.actuarial.quantity import function, quantity, symbol
from symbolic_pensions.numeric.assumptions import assume

__all__ = [
    "B_CD",
    "B_CP",
    "B",
    "accrual",
    "averaging",
    "b",
    "b_CD",
    "b_CP",
    "career_average",
    "final_average",
    "final_pay",
    "flat_benefit",
]

B = function("B", "B_{#1}", "yearly pension earned by service before this age")
b = quantity("b", x, B(x + 1) - B(x), "b_{#1}", "pension earned in the year of age")

accrual = symbol("accrual", r"\alpha", "pension for a year of service, or its share of pay", positive=True)
averaging = symbol("averaging", "N", "years in a final average", integer=True, positive=True)

flat_benefit = quantity(
    "flat_benefit", x, accrual * (x - y), r"B^{\mathrm{flat}}_{#1}", "accrued pension of a flat plan"
)
career_average = quantity(
    "career_average", x, accrual * S(x), r"B^{\mathrm{CA}}_{#1}", "accrued pension of a career average plan"
)
final_pay = quantity(
    "final_pay",
    x,
    accrual * (x - y) * s(x - 1),
    r"B^{\mathrm{FP}}_{#1}",
    "accrued pension of a plan based on the last salary paid",
)
# Service shorter than the averaging period is averaged over its own length, which then cancels.
final_average = quantity(
    "final_average",
    x,
    accrual * Max(x - y, averaging) / averaging * Sum(s(j), (j, Max(y, x - averaging), x - 1)),
    r"B^{\mathrm{FA}}_{#1}",
    "accrued pension of a final average plan",
)

b_CD = quantity("b_CD", x, B(r) / (r - y), "{}^{CD}b_{#1}", "a year's share of the final pension, by service")
b_CP = quantity("b_CP", x, B(r) * s(x) / S(r), "{}^{CP}b_{#1}", "a year's share of the final pension, by pay")
B_CD = quantity("B_CD", x, B(r) * (x - y) / (r - y), "{}^{CD}B_{#1}", "final pension prorated by service")
B_CP = quantity("B_CP", x, B(r) * S(x) / S(r), "{}^{CP}B_{#1}", "final pension prorated by pay")

assume("that the member has entered (y <= x)", y <= x, accrual)
