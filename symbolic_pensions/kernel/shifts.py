"""Moving the age out of a whole-life integral and into its range, before it is differentiated."""

from sympy import Basic, Expr, S

from symbolic_pensions.kernel.breaks import jumps
from symbolic_pensions.kernel.calculus import derivative, evaluated
from symbolic_pensions.kernel.domain import conditions
from symbolic_pensions.kernel.terms import Area, Binder, free, fresh, is_closed, mentions, put, subterms
from symbolic_pensions.kernel.values import Applied, Rejected, Variable


def shifted(term: Expr, x: Variable) -> Expr:
    """With the integral of v^s l(x + s) over s from 0 written as that of v^(y - x) l(y) over y from x.

    The two are equal, and make sense together. But the derivative of the second asks nothing of l'.
    The term is still as it was written, and `put` would drop a test such as 1/y >= 1/y with its conditions.
    """
    wholes = (whole for whole in subterms(term, Area) if whole.ends[1] == S.Infinity and is_closed(whole))
    return term.xreplace({whole: _shifted(whole, x) for whole in wholes if _gains(whole, x)})


def _gains(whole: Area, x: Variable) -> bool:
    """The shift would leave x only in a constant factor of the body."""
    s = fresh(whole.slot, whole, x)
    # These get evaluated in place, where a binder in one could hide a condition or capture an outer slot.
    if any(mentions(age, Binder) or conditions(age) for age in _ages(whole.opened(s), s)):
        return False
    try:
        body = evaluated(whole.opened(s))
        weight = put(body, {value: S.One for value in subterms(body, Applied) if s in free(value)})
    except Rejected:  # as for 1/(1 - l(x + s))
        return False
    ages = _ages(body, s)
    if not ages or mentions(body, Binder) or any(x in free(put(age, {s: s - x})) for age in ages):
        return False
    return weight != 0 and not jumps(weight, {s}) and s not in free(derivative(weight, s) / weight)


def _shifted(whole: Area, x: Variable) -> Area:
    s = fresh(whole.slot, whole, x)
    body = whole.opened(s).xreplace({s: s - x})
    body = body.xreplace({age: evaluated(age) for age in _ages(body, s)})
    return Area.of(body, s, whole.ends[0] + x, S.Infinity)


def _ages(body: Basic, s: Variable) -> list[Expr]:
    return [age for value in subterms(body, Applied) for age in value.args if s in free(age)]
