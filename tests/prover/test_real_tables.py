"""Claims about life tables that have kinks and an end, and about functions that jump."""

import pytest
from sympy import Eq, Integral, Lambda, Max, Piecewise, Sum, exp, oo, symbols

from symbolic_pensions import constant_force, function, latex, prove, smooth_at, uniform_deaths
from symbolic_pensions.parser import parse_problem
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


def test_a_theorem_is_cited_only_for_functions_of_its_kind():
    def deaths(table):
        return Eq(Sum(table(k) - table(k + 1), (k, 0, oo)), table(0))

    all_die, line = prove(deaths(l)), Lambda(x, Max(100 - x, 0))
    assert "a cited result" not in prove(deaths(line), using=[all_die.at({l: Lambda(x, exp(-x))})]).reason
    level = Lambda(x, 1 + exp(-x))
    assert prove(deaths(level), using=[all_die.at({l: level})], timeout=PATIENT).verdict == "refuted"

    f, step = function("f"), Lambda(x, Piecewise((1, x > 0), (0, True)))
    smooth = prove(Eq(Integral(f(t).diff(t), (t, a, r)), f(r) - f(a)))
    for rough in (m, step):
        claim = Eq(Integral(rough(t).diff(t), (t, -1, 1)), rough(1) - rough(-1), evaluate=False)
        assert prove(claim, using=[smooth.at({f: rough, a: -1, r: 1})], timeout=PATIENT).verdict == "refuted"
