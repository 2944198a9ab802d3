"""An arbitrary set of members, numbered from 1, each with their own ages."""

from sympy import Expr, Sum

from symbolic_pensions.actuarial.quantity import function, symbol

__all__ = ["age_of", "entry_age_of", "h", "members", "over_members", "pension_of", "vesting_age_of"]

h = symbol("h", meaning="the number of a member", integer=True)
members = symbol("members", "n", "how many members there are", integer=True, positive=True)

age_of = function("age_of", "x_{#1}", "a member's attained age", integer=True)
entry_age_of = function("entry_age_of", "y_{#1}", "a member's age at entry", integer=True)
vesting_age_of = function("vesting_age_of", "z_{#1}", "a member's first age of vesting", integer=True)
pension_of = function("pension_of", "b_{#1}", "a member's pension on retirement from service", positive=True)


def over_members(term: Expr) -> Expr:
    """The sum over all members h."""
    return Sum(term, (h, 1, members))
