"""Closed forms as plain sympy expressions, found by `derive`."""

from collections.abc import Sequence

from sympy import Basic, Eq, Expr, Integral, Piecewise, Product, S, Sum, factor, powsimp, signsimp
from sympy.core.relational import Relational

from symbolic_pensions.deriver.derive import derive
from symbolic_pensions.kernel.syntax import unfold
from symbolic_pensions.prover.prove import prove

__all__ = ["closed_form"]

_TOTALS = (Integral, Sum, Product)


def closed_form(expr: Expr, given: Sequence[Basic] = (), timeout: float = 10) -> Expr | None:
    """`expr` without integrals, sums or products, proved equal to it under `given`; or None if none is found.

    `timeout` is the time allowed for each proof.
    Raises ValueError if the form holds only under conditions that `given` does not show.
    """
    if not isinstance(expr, Expr):
        raise TypeError(f"closed_form takes a sympy expression, not {expr!r}")
    whole, facts = unfold(expr), [given] if isinstance(given, Basic) else list(given)
    tests = (
        test for cases in whole.atoms(Piecewise) for _, when in cases.args for test in when.atoms(Relational)
    )
    if free := [test for test in tests if test.free_symbols <= whole.free_symbols]:
        return _by_cases(whole, min(free, key=str), facts, timeout)
    answer = derive(whole, facts, 2 * timeout)  # to find the formula, and to prove it
    found = unfold(whole if answer.value is None else answer.value)
    if found.has(*_TOTALS):
        return None
    form = signsimp(powsimp(factor(found.doit(), deep=True), deep=True, combine="exp"))
    result = prove(Eq(expr, form, evaluate=False), facts, timeout, using=[answer] if answer else [])
    if not result and (conditions := result.conditions or answer.conditions):
        raise ValueError(f"the closed form {form} needs more in `given`: {list(conditions)}")
    return form if result else found


def _by_cases(whole: Expr, test: Basic, given: list[Basic], timeout: float) -> Expr | None:
    cases = [(case, S(case == test)) for case in (test, ~test) if not prove(~case, given, timeout)]
    forms = [closed_form(whole.xreplace({test: holds}), [*given, case], timeout) for case, holds in cases]
    if not forms or None in forms:
        return None
    return Piecewise((forms[0], test), (forms[-1], True))
