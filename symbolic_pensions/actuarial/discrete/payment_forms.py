"""Other forms of pension than the yearly life annuity: monthly, on two lives, or with a refund."""

from collections.abc import Callable

from sympy import Basic, Expr, Sum, Symbol, floor, oo

from symbolic_pensions.actuarial.discrete.ages import j, k, x
from symbolic_pensions.actuarial.discrete.annuities import a_due
from symbolic_pensions.actuarial.discrete.interest import v
from symbolic_pensions.actuarial.discrete.survival import l, npm
from symbolic_pensions.actuarial.quantity import Quantity, function, quantity, symbol
from symbolic_pensions.actuarial.standard import annuity as life_annuity
from symbolic_pensions.actuarial.standard import survival
from symbolic_pensions.actuarial.standard.dialect import Dialect
from symbolic_pensions.kernel.syntax import rebuild, substitute

__all__ = [
    "a_cash_refund",
    "a_contingent",
    "a_installment_refund",
    "a_joint",
    "a_joint_survivor",
    "a_monthly_exact",
    "a_monthly_woolhouse",
    "a_mthly_exact",
    "a_mthly_woolhouse",
    "a_spouse",
    "l_spouse",
    "np_spouse",
    "paid_as",
    "payments_per_year",
    "refund",
    "spouse_age",
    "survivor_share",
]

payments_per_year = symbol("payments_per_year", "m", "payments in a year", integer=True, positive=True)
_m = payments_per_year

# The exact value reads l between whole ages, so it follows the table's own rule for fractional ages.
a_mthly_exact = quantity(
    "a_mthly_exact",
    (x, _m),
    Sum(Sum(v ** (k - x + j / _m) * l(k + j / _m) / l(x), (j, 0, _m - 1)) / _m, (k, x, oo)),
    r"\ddot{a}^{(#2)}_{#1}",
    "life annuity paid several times a year, summed payment by payment",
)
a_mthly_woolhouse = quantity(
    "a_mthly_woolhouse",
    (x, _m),
    a_due(x) - (_m - 1) / (2 * _m),
    r"{}^{W}\ddot{a}^{(#2)}_{#1}",
    "life annuity paid several times a year, by two terms of Woolhouse's formula",
)
a_monthly_exact = quantity(
    "a_monthly_exact",
    x,
    a_mthly_exact(x, 12),
    r"\ddot{a}^{(12)}_{#1}",
    "monthly life annuity, summed payment by payment",
)
a_monthly_woolhouse = quantity(
    "a_monthly_woolhouse",
    x,
    a_mthly_woolhouse(x, 12),
    r"{}^{W}\ddot{a}^{(12)}_{#1}",
    "monthly life annuity by the 11/24 rule",
)

# The two lives are independent.
l_spouse = function("l_spouse", "{}^{s}l_{#1}", "lives on the spouse's life table", positive=True)
spouse_age = symbol("spouse_age", r"x^{\prime}", "age of the spouse", integer=True)
survivor_share = symbol("survivor_share", r"\kappa", "share of the pension that the survivor keeps")
np_spouse = quantity(
    "np_spouse",
    (x, k),
    Dialect(l_spouse)(survival(x, k)),
    "{}^{s}_{#2}p_{#1}",
    "chance that the spouse lives through the term",
)
_member, _spouse = npm(x, k - x), np_spouse(spouse_age, k - x)

a_spouse = quantity(
    "a_spouse",
    x,
    Dialect(l_spouse).naming(survival, np_spouse)(life_annuity(x), k),
    r"\ddot{a}^{s}_{#1}",
    "life annuity on the spouse's table",
)
a_joint = quantity(
    "a_joint",
    (x, spouse_age),
    Sum(v ** (k - x) * _member * _spouse, (k, x, oo)),
    r"\ddot{a}_{#1:#2}",
    "annuity that stops at the first of two deaths",
)
a_joint_survivor = quantity(
    "a_joint_survivor",
    (x, spouse_age),
    Sum(
        v ** (k - x)
        * (_member * _spouse + survivor_share * (_member * (1 - _spouse) + _spouse * (1 - _member))),
        (k, x, oo),
    ),
    r"{}^{\kappa}\ddot{a}_{#1:#2}",
    "annuity on two lives that falls to the survivor's share when either dies",
)
a_contingent = quantity(
    "a_contingent",
    (x, spouse_age),
    Sum(v ** (k - x) * (_member + survivor_share * _spouse * (1 - _member)), (k, x, oo)),
    r"{}^{\kappa}\ddot{a}^{1}_{#1:#2}",
    "annuity on two lives that falls to the survivor's share only if the member dies first",
)

refund = symbol(
    "refund", r"\rho", "the member's contributions at retirement, in years of pension", nonnegative=True
)
_years = floor(refund)

# A death in year k follows k + 1 payments, and the rest is refunded at the end of that year.
a_cash_refund = quantity(
    "a_cash_refund",
    x,
    a_due(x) + Sum((refund - k - 1) * v ** (k + 1) * (npm(x, k) - npm(x, k + 1)), (k, 0, _years - 1)),
    r"{}^{MCR}\ddot{a}_{#1}",
    "life annuity with a lump sum at death for contributions not yet paid back",
)
a_installment_refund = quantity(
    "a_installment_refund",
    x,
    a_due(x)
    + Sum(v**k * (1 - npm(x, k)), (k, 0, _years - 1))
    + (refund - _years) * v**_years * (1 - npm(x, _years)),
    r"{}^{MIR}\ddot{a}_{#1}",
    "life annuity that goes on after death until the contributions are paid back",
)

_age = Symbol("age_at_first_payment", integer=True)


def paid_as(expr: Expr, annuity: Callable[[Expr], Expr]) -> Expr:
    """`expr` with `annuity(age)` wherever it, or a definition below it, has the life annuity `a_due(age)`."""
    if not _has_life_annuity(expr):
        raise ValueError(f"{expr} does not depend on the life annuity a_due, so there is nothing to replace")
    return _replaced(expr, annuity(_age))


def _has_life_annuity(expr: Basic) -> bool:
    return any(isinstance(name, a_due) or _has_life_annuity(name.body) for name in expr.atoms(Quantity))


def _replaced(expr: Basic, annuity: Expr) -> Basic:
    if isinstance(expr, a_due):
        return substitute(annuity, {**expr.changed, _age: expr.args[0]})
    if not _has_life_annuity(expr):
        return expr
    if isinstance(expr, Quantity):
        return _replaced(expr.definition, annuity)
    return rebuild(expr, [_replaced(arg, annuity) for arg in expr.args])
