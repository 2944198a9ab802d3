"""The hypotheses that several theorems share."""

from sympy import Eq

from symbolic_pensions import converges, forall
from symbolic_pensions.actuarial.discrete.ages import k, r, x, y
from symbolic_pensions.actuarial.discrete.annuities import a_due
from symbolic_pensions.actuarial.discrete.benefits import B
from symbolic_pensions.actuarial.discrete.interest import i
from symbolic_pensions.actuarial.discrete.salary import s

interest = i > -1
pension_converges = converges(a_due(r))
in_service = [y <= x, x < r]
nothing_at_entry = Eq(B(y), 0)
salary_does_not_fall = forall(s(k) <= s(k + 1), (k, y, r - 2))

valuation = [interest, pension_converges, in_service]
