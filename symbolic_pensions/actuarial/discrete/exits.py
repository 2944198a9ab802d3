"""The cost methods with exits in the middle of the year, as in the Society of Actuaries' examinations.

Of the dr(k) members who retire at age k, dr_exact(k) go on their birthday. All other exits come at mid-year.
The accrued pension, the total of pay and the annuities are then taken midway between their whole-age values.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

from sympy import Expr, Max, Min, Rational, Sum

from symbolic_pensions.actuarial.discrete.ages import k, r, x, y
from symbolic_pensions.actuarial.discrete.ancillary import (
    a_disabled,
    age_gap,
    g_disability,
    g_spouse,
    g_vested,
    married,
    npm_disabled,
    waiting,
)
from symbolic_pensions.actuarial.discrete.annuities import a_due, endowment
from symbolic_pensions.actuarial.discrete.benefits import B
from symbolic_pensions.actuarial.discrete.decrements import dd, dm, dr, dt
from symbolic_pensions.actuarial.discrete.early_retirement import (
    Valuation,
    g_retirement,
    r_first,
    r_last,
    shares,
    valuation,
)
from symbolic_pensions.actuarial.discrete.interest import v
from symbolic_pensions.actuarial.discrete.payment_forms import a_spouse
from symbolic_pensions.actuarial.discrete.salary import S
from symbolic_pensions.actuarial.discrete.survival import lT
from symbolic_pensions.actuarial.quantity import function
from symbolic_pensions.kernel.syntax import substitute

__all__ = ["dr_exact", "mid_year"]

dr_exact = function(
    "dr_exact", r"d^{(r\ast)}_{#1}", "retirements on the service table on the birthday itself"
)

_BENEFITS = ("retirement", "vested", "disability", "spouse")


def mid_year(*benefits: str, exit_time: Any = 0.5) -> Valuation:
    """The value, normal costs and liabilities of the named benefits together; by default, of retirement.

    The others are "vested", "disability" and "spouse". `exit_time` is the part of the year that has passed
    at an exit. A liability is for a member who has just reached the age, and a normal cost for one
    who stays on past the birthday.
    """
    if unknown := [name for name in benefits if name not in _BENEFITS]:
        raise ValueError(f"a benefit is one of {', '.join(_BENEFITS)}, not {unknown[0]!r}")
    if isinstance(exit_time, str) or not 0 < exit_time <= 1:
        raise ValueError(f"exit_time is a part of the year, above 0 and at most 1, not {exit_time!r}")
    chosen = tuple(name for name in _BENEFITS if name in (benefits or ["retirement"]))
    return _valuation(chosen, Rational(str(exit_time)))


@cache
def _valuation(benefits: tuple[str, ...], time: Rational) -> Valuation:
    age = k + time

    def between(of_age: Callable[[Expr], Expr]) -> Expr:
        return (1 - time) * of_age(k) + time * of_age(k + 1)

    disabled = npm_disabled(age, waiting) * v**waiting * between(lambda at: a_disabled(at + waiting))
    spouse = married * between(lambda at: a_spouse(at + age_gap))
    # For each benefit: who leaves at age k, what 1 of their pension is then worth, and the range of k.
    exits = {
        "retirement": (dr(k) - dr_exact(k), g_retirement(age) * between(a_due), Max(x, r_first), r_last),
        "vested": (dt(k), g_vested(age) * endowment(age, r - age) * a_due(r), x, Max(x, Min(r, r_last))),
        "disability": (dd(k), g_disability(age) * disabled, x, r_last),
        "spouse": (dm(k), g_spouse(age) * spouse, x, r_last),
    }

    def value(on_birthday: Expr, first: Expr, in_year: Expr) -> Expr:
        total = sum(
            Sum(in_year * leavers / lT(x) * v ** (age - x) * worth, (k, start, stop - 1))
            for leavers, worth, start, stop in map(exits.__getitem__, benefits)
        )
        if "retirement" not in benefits:
            return total
        retiring = on_birthday * dr_exact(k) / lT(x) * v ** (k - x) * g_retirement(k) * a_due(k)
        return total + Sum(retiring, (k, Max(first, r_first), r_last))

    earned, accrued = shares(k, B(k), S(k))
    earned_later, accrued_later = shares(age, between(B), between(S))
    worked = Min(1, age - x)  # the part of this year that is worked before the exit
    # At entry there is no service to prorate over.
    first = {"AB": x, "BD": Max(x, y + 1), "BP": Max(x, y + 1)}
    letters = "".join(name[0] for name in benefits)
    return valuation(
        value(B(k), x, between(B)),
        {code: value(earned[code], x + 1, earned_later[code] * worked) for code in earned},
        {code: value(accrued[code], first[code], accrued_later[code]) for code in accrued},
        lambda formula: substitute(formula, {dr: dr_exact}),
        f"_mid_{letters}" + f"_{time.p}_{time.q}" * (2 * time != 1),
        f"{letters}+{time}",
        f" ({', '.join(benefits)}), with exits {time} of the way through the year",
    )
