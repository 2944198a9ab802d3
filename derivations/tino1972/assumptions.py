"""The hypotheses that the sections share."""

from sympy import Eq, Expr

from symbolic_pensions import forall
from symbolic_pensions.actuarial.discrete.ages import r, x
from symbolic_pensions.actuarial.discrete.contributory import balance, contribution, credited
from symbolic_pensions.actuarial.discrete.interest import i
from symbolic_pensions.actuarial.discrete.members import age_of, h, members

everyone = (h, 1, members)
at_own_age = {x: age_of(h)}

interest = i > -1
working = x < r
all_working = forall(age_of(h) < r, everyone)


def _accumulates(age: Expr) -> Eq:
    return Eq(balance(h, age + 1), balance(h, age) * (1 + credited) + contribution(h, age + 1))


accumulates = _accumulates(x)
all_accumulate = forall(_accumulates(age_of(h)), everyone)
