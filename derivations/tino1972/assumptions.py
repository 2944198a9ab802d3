"""The hypotheses that the sections share."""

from sympy import Eq, Expr

from symbolic_pensions import forall, substitute
from symbolic_pensions.actuarial.discrete import contributory_gains as plan
from symbolic_pensions.actuarial.discrete.ages import r, x
from symbolic_pensions.actuarial.discrete.contributory import (
    VE,
    VL,
    balance,
    contribution,
    credited,
    pay,
    q,
    withdrawal,
)
from symbolic_pensions.actuarial.discrete.interest import i
from symbolic_pensions.actuarial.discrete.members import age_of, h, members

everyone = (h, 1, members)
at_own_age = {x: age_of(h)}

interest = i > -1
working = x < r
all_working = forall(age_of(h) < r, everyone)
accumulates = Eq(balance(h, x + 1), balance(h, x) * (1 + credited) + contribution(h, x + 1))
all_accumulate = forall(substitute(accumulates, at_own_age), everyone)

exits = q(x) + withdrawal(x)
vesting_term_cost = VE(h, x) * withdrawal(x) * VL(h, x)
uncredited = (1 - exits) * (i - credited) * balance(h, x)


def develops(now: Expr, later: Expr, paid: Expr) -> Eq:
    """Interest and the release by exits, less what is paid, lead to next year's value."""
    return Eq(now * (1 + i) + exits * later - paid, later, evaluate=False)


vesting_develops, salaries_develop, total_develops = (
    forall(substitute(develops(opening(h), expected(h), paid), at_own_age), everyone)
    for opening, expected, paid in (
        (plan.opening_V, plan.expected_V, vesting_term_cost * (1 + i)),
        (plan.opening_FS, plan.expected_FS, pay(h, x) * (1 + i)),
        (plan.opening_TL, plan.expected_TL, vesting_term_cost * (1 + i) - uncredited),
    )
)
