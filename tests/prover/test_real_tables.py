"""Claims about life tables that have kinks and an end, and about functions that jump."""

import pytest
from sympy import Eq, Integral, Lambda, Max, Piecewise, Sum, exp, oo, symbols

from symbolic_pensions import constant_force, function, latex, prove, smooth_at, uniform_deaths
from symbolic_pensions.kernel.theorem import Problem
from symbolic_pensions.parser import parse_problem
from symbolic_pensions.prover.attempt import Attempt
from tests.claims.real_tables import FALSE, TABLE, TRUE

PATIENT = 120
a, r, s, t, x = symbols("a r s t x", real=True)
k, n = symbols("k n", integer=True)
l, m = function("l", kind="life_table"), function("m", kind="piecewise")


def typed(claim, *given):
    problem = parse_problem(claim, given)
    return prove(problem.claim, problem.given, timeout=PATIENT)


@pytest.mark.parametrize("name", TRUE)
def test_a_true_claim_is_proved(name):
    result = typed(*TRUE[name])
    assert result.verdict == "proved", result
    shown = str(result.steps) + "".join(latex(formula) for step in result.steps for formula in step.formulas)
    assert not [word for word in ("Primitive", "Area", "Subs", "xi_", "grade", "bound ") if word in shown]


@pytest.mark.parametrize("name", FALSE)
def test_a_false_claim_is_refuted(name):
    assert typed(*FALSE[name]).verdict == "refuted"


def test_the_facts_about_whole_ages_in_python():
    within = [l(n + 1) > 0, s >= 0, s <= 1]
    assert prove(Eq(l(n + s), l(n) - s * (l(n) - l(n + 1))), [uniform_deaths(l), *within])
    assert prove(Eq(l(n + s), l(n) * (l(n + 1) / l(n)) ** s), [constant_force(l), *within])
    with pytest.raises(ValueError, match="declare life_table"):
        uniform_deaths(function("l"))


def test_a_derivative_at_one_point_needs_there_to_be_no_break():
    result = prove(l(x).diff(x) <= 0, timeout=PATIENT)
    assert (result.verdict, result.conditions) == ("conditional", (smooth_at(l, x),))
    assert prove(result.claim, result.conditions)


def test_a_result_says_what_it_was_proved_for():
    result = typed("integral(m(t)*f(t)*l(x + t), t, 0, 0) = 0", *TABLE, "piecewise(m)")
    assert result.kinds == {"f": "smooth", "l": "life_table", "m": "piecewise"}
    assert "proved for: smooth f; piecewise m; life table l" in str(result)


@pytest.mark.parametrize(
    ("table", "fits"),
    [
        *((table, True) for table in (exp(-x), Max(100 - x, 0), l(x) * l(x + 5))),
        *((table, False) for table in (1 + exp(-x), exp(-(x**2)), m(x), Piecewise((1, x < 9), (0, True)))),
    ],
    ids=str,
)
def test_a_theorem_about_life_tables_is_cited_only_for_one(table, fits):
    all_die = prove(Eq(Sum(l(k) - l(k + 1), (k, 0, oo)), l(0)))
    attempt = Attempt(Problem(x**2 + 1 > x), [all_die.at({l: Lambda(x, table)})], narrated=False)
    assert attempt.proof() and (not attempt.uncited) == fits


@pytest.mark.parametrize("rough", [m(x), l(x), Max(x, 0), Piecewise((1, x > 0), (0, True))], ids=str)
def test_a_theorem_about_smooth_functions_is_not_cited_for_others(rough):
    f = function("f")
    smooth = prove(Eq(Integral(f(t).diff(t, 2), (t, a, r)), f(r).diff(r) - f(a).diff(a)))
    attempt = Attempt(Problem(x**2 + 1 > x), [smooth.at({f: Lambda(x, rough)})], narrated=False)
    assert attempt.proof() and attempt.uncited
