import subprocess
import sys
from math import inf
from pathlib import Path
from random import Random
from time import monotonic

import pytest
from sympy import (
    Abs,
    Derivative,
    Equivalent,
    Function,
    Ge,
    Gt,
    Implies,
    Integral,
    Lambda,
    Limit,
    Max,
    Ne,
    Or,
    Piecewise,
    Rational,
    S,
    Sum,
    Symbol,
    besselj,
    exp,
    floor,
    log,
    oo,
    sin,
    sqrt,
)

import symbolic_pensions
from symbolic_pensions import converges, forall, function, substitute, unfold
from symbolic_pensions.witness import search
from symbolic_pensions.witness.bounds.translation import Scope
from symbolic_pensions.witness.counterexample import find_counterexample, find_example
from symbolic_pensions.witness.kinds import KindCheck
from symbolic_pensions.witness.numbers import Sampling
from symbolic_pensions.witness.shapes import ARGUMENT, Edge, edge_shapes, shape
from tests.claims.claims import CLAIMS
from tests.claims.vocabulary import hypotheses
from tests.prover.near_misses import PAIRS, Eq, F, N, a, c, delta, f, k, l, m, n, r, t, u, x, y


def refute(claim, *given, **options):
    return find_counterexample(claim, given, inf, **options)


def by_name(cases):
    return pytest.mark.parametrize("case", cases, ids=[case.name for case in cases])


def by_sympy(expr, found):
    """The value according to sympy's own quadrature, which the search does not use."""
    return substitute(unfold(expr), {**found.values, **found.functions}).doit(integrals=False).evalf(15)


@by_name([claim for claim in CLAIMS if claim.holds])
def test_a_true_claim_is_not_refuted(case):
    """The false ones go through the same search in prover/test_claims.py."""
    assert refute(case.statement, *hypotheses(case)) is None


@by_name(PAIRS)
def test_a_textbook_claim_is_told_from_its_near_miss(case):
    assert not {S.true, S.false} & {case.true, case.false, *case.given}, "sympy has decided this by itself"
    assert refute(case.false, *case.given)
    assert refute(case.true, *case.given) is None


positive = Symbol("p", positive=True)
tiny = Rational(1, 10**30)
TRAPS = {
    "cancellation": (Eq((x + 10**20) ** 2 - 10**40 - 2 * x * 10**20, x**2),),
    "underflow": (Gt(exp(-(x**2) - 5000), 0, evaluate=False),),
    "overflow": (Eq(log(1 + exp(1000 + x)), 1000 + x + log(1 + exp(-1000 - x))),),
    "a tiny but true gap": (Gt(n + tiny * exp(n), n, evaluate=False),),
    "a gap below every precision": (Gt(n + exp(-1000 - n), n, evaluate=False),),
    "floats are decimals": (Eq(0.1 * (x + 3), x / 10 + Rational(3, 10)),),
    "a tie in a condition": (Eq(Sum(Piecewise((1, k * c <= 0.3), (0, True)), (k, 1, 5)), 3), Eq(c, 0.1)),
    "a tie in a floor": (Eq(floor(49 * c), 1), Eq(49 * c, 1)),
    "a removable point": ((1 - exp(-delta * n)) / delta < n, delta >= 0),
    "a negative logarithm": (Eq(log(x * y), log(x) + log(y)),),
    "a negative root": (Eq(sqrt(x) * sqrt(y), sqrt(x * y)),),
    "a pole inside the range": (Integral(1 / (x - c) ** 2, (x, a, r)) > 0, a < r),
    "a reversed sum": (Sum(l(k), (k, 3, N)) >= 0,),
    "the slope at a kink": (Eq(Derivative(Abs(x), x) ** 2, 1),),
    "a hypothesis nearly met": (x > 1000, Eq(1 + exp(-100 - x**2) * (2 + sin(x)), 1)),
    "a weak hypothesis nearly met": (x > 1000, Ge(1, 1 + exp(-100 - x**2), evaluate=False)),
    "a hypothesis that fails at one point": (c > 1000, forall((x - c) ** 2 > 0, (x, c - 1, c + sqrt(2)))),
    "a hypothesis that fails in a narrow band": (c > 1000, forall((x - 0.3) ** 2 >= 1e-9, (x, 0, 1))),
    "a hypothesis that fails far away": (c <= 0, forall(c * x < 10**6, (x, 0, oo))),
    "a function that must cross zero": (f(a) * f(r) > 0, a < r, forall(Ne(f(x), 0), (x, a, r))),
    "a root that cannot be negative": (x > 0, Eq(sqrt(y), x), Ne(x, 0)),
    "a declared sign": (c > 0, Eq(l(0), c)),
    "a declared sign beyond the equation": (c >= 0, forall(Eq(l(t), 1 + c * t), (t, 0, oo))),
    "a whole number": (Ne(c, 0.5), Eq(N, c)),
    "a divergent hypothesis": (delta > 0, converges(Integral(exp(-delta * u), (u, 0, oo)))),
    "a limit as hypothesis": (delta > 0, Eq(Limit(exp(-delta * u), u, oo), 0)),
    "a slow limit": (Eq(Limit(u / (u + 10**40), u, oo), 1),),
    "a limit that magnifies rounding": (
        Eq(Limit((Integral(exp(c * x) * m(x), (x, 0, 3)) - 1) / c, c, 0), Integral(x * m(x), (x, 0, 3))),
        Eq(Integral(m(x), (x, 0, 3)), 1),
    ),
    "a narrow peak": (Gt(Integral(exp(-1000 * (x - 65) ** 2), (x, 0, 120)), 0.05, evaluate=False),),
    "assumptions on a bound variable": (Eq(Integral(Abs(positive + c), (positive, -c - 1, 1 - c)), 1),),
    "a parameter of a defined function": (
        Eq(Derivative(F(1), c), 0),
        forall(Eq(F(t), c * t), (t, -oo, oo)),
    ),
    "an empty range": (forall(x < a, (x, a, r)), r < a),
    "contradictory hypotheses": (x > y, x < 0, x > 0),
}


@pytest.mark.parametrize("name", TRAPS)
def test_a_true_claim_is_not_refuted_through(name):
    assert not {S.true, S.false} & set(TRAPS[name]), "sympy has decided this by itself"
    assert refute(*TRAPS[name]) is None


@pytest.mark.parametrize(
    ("false", "true", "given"),
    [
        (Implies(x > 0, x > 1), Implies(x > 1, x > 0), []),
        (Implies(Implies(x > 0, y > 0), y > 0), Implies(Implies(x > 0, y > 0), y > 0) | (x <= 0), []),
        (Implies(Equivalent(x > 0, y > 0), x > 0), Implies(Equivalent(x > 0, y > 0), x * y >= 0), []),
        (*(Implies(forall(f(x) > 0, (x, 0, 1)), f(age) > 0) for age in (2, 1)), []),
        (*(forall(Implies(x > age, x > 2), (x, 0, 3)) for age in (1, 2)), []),
        (Eq(y, 2), Eq(y, x / 7), [x > 0, Implies(x > 0, Eq(y, x / 7))]),
        (f(2) > 1, f(2) < 2, [c > 0, Implies(c > 0, forall(Eq(f(x), x / 2), (x, 0, 3)))]),
        (*(Eq(Piecewise((1, Implies(x > 0, y > 0)), (2, True)), value) for value in (1, 2)), [x > 0, y < 0]),
    ],
    ids=str,
)
def test_an_implication_is_read_wherever_it_stands(false, true, given):
    assert refute(false, *given)
    assert refute(true, *given) is None


def test_a_counterexample_meets_the_hypotheses_and_shows_both_sides():
    mass, mean = Integral(m(x), (x, a, r)), Integral(x * m(x), (x, a, r))
    found = refute(Eq(mean, (a + r) / 2), a < r, Eq(mass, 1))
    assert by_sympy(mass, found) == pytest.approx(1, abs=1e-13)
    assert found.lhs == pytest.approx(by_sympy(mean, found), rel=1e-10)
    assert found.rhs == (found.values[a] + found.values[r]) / 2
    assert found.values[a] in (25, 30)
    assert found.values[r] in (60, 65)


def test_the_sides_show_enough_digits_to_differ():
    found = refute(Eq(Integral(exp(-u), (u, 0, n)), 1 - exp(-n) + tiny))
    assert str(found.lhs) != str(found.rhs)
    assert found.rhs - found.lhs == pytest.approx(1e-30, rel=0.05, abs=0)


def test_only_the_value_that_matters_is_awkward():
    found = refute(Integral(exp(-delta * x) * l(x), (x, a, r)) < Integral(l(x), (x, a, r)), a > 0, a < r)
    assert found.values[delta] <= 0
    assert found.values[a] in (25, 30)


def test_a_failing_forall_names_its_point_apart_from_a_free_symbol():
    found = refute(forall(Max(x, 3) < 4, (x, 0, 4)), x > 10)
    assert {str(symbol): value for symbol, value in found.values.items()}["x'"] == 4


def test_the_search_is_the_same_on_every_run():
    script = (
        "from tests.witness.test_counterexample import *\n"
        "for case in PAIRS[::8]: print(vars(refute(case.false, *case.given)))"
    )
    runs = [
        subprocess.check_output(
            [sys.executable, "-c", script], env={"PYTHONHASHSEED": seed}, cwd=Path(__file__).parents[2]
        )
        for seed in "12"
    ]
    assert runs[0] == runs[1]


def test_quick_mode_tries_single_awkward_values_but_not_z3():
    assert refute(Eq(sqrt(x**2), x), quick=True)
    narrow = (7 * x - 1234) ** 2 >= tiny
    assert refute(narrow) and refute(narrow, quick=True) is None


def test_nothing_is_tried_after_the_deadline():
    assert find_counterexample(Eq(x, x + 1), (), monotonic() - 1) is None


@pytest.mark.parametrize(
    "claim", [Eq(Integral(f(x), x), 0), Eq(Sum(k, (k, 1, Rational(3, 2))), 7), Symbol("A") | Symbol("B")]
)
def test_what_cannot_be_evaluated_is_not_refuted(claim):
    assert refute(claim) is None


def test_special_functions_do_not_crash():
    assert refute(Eq(besselj(0, x) + x, besselj(0, -x) + x)) is None


def test_an_example_meets_every_fact():
    total = Integral(exp(-delta * u) * l(u), (u, 0, oo))
    facts = [
        converges(total),
        Ne(delta, 0.05),
        forall(l(x) < 1, (x, 1, n)),
        Eq(c * l(0), 7),
        Or(n < 1, n > 50),
    ]
    example = find_example(facts, inf)
    assert 0 < by_sympy(total, example) < 1e6
    assert by_sympy(c * l(0), example) == pytest.approx(7)
    assert example.values[delta] != Rational(1, 20)
    assert not 1 <= example.values[n] <= 50


def test_an_example_solves_a_differential_equation():
    example = find_example([forall(Eq(Derivative(F(t), t), delta * F(t) + c), (t, 0, n)), Eq(F(0), 100)], inf)
    fund = example.functions[F]
    assert fund(0) == 100
    assert (fund(t).diff(t) - example.values[delta] * fund(t) - example.values[c]).expand() == 0


@pytest.mark.parametrize(
    "facts",
    [
        [x < y, y < x],
        [Eq(Integral(m(x), (x, a, r)), 1), r < a],
        [converges(Integral(1 / u, (u, 1, oo)))],
        [Ne(Integral(f(x), (x, a, r)), 0), Eq(a, r)],
        [Function("q", negative=True)(x) > c, c > 0],
    ],
)
def test_facts_that_cannot_be_met_have_no_example(facts):
    assert find_example(facts, inf) is None


@pytest.mark.parametrize("stage", ["screen", "surely_holds"])
def test_ctrl_c_stops_the_search(stage, monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(search, stage, interrupted)
    with pytest.raises(KeyboardInterrupt):
        refute(x > 5, x > 1)
    with pytest.raises(KeyboardInterrupt):
        find_example([x > 1], inf)


@pytest.mark.parametrize("kind", ["life_table", "piecewise", "continuous"])
@pytest.mark.parametrize("sign", [{}, {"positive": True}, {"nonnegative": True}])
def test_every_stock_shape_is_of_its_kind(kind, sign):
    g, random = function("g", kind=kind, **sign), Random(0)
    formulas = {shape(g, 1, Sampling.GENERIC, random) for _ in range(60)}
    formulas |= {Lambda(ARGUMENT, body) for body in edge_shapes(g, [Edge(S(63), 1, False)])}
    assert len(formulas) > 3
    for formula in formulas:
        assert KindCheck(g, Scope({}, {g: (formula, Scope())}), False).fits_everywhere(), formula


def test_the_witnesses_take_no_rule_from_the_kernel():
    package = Path(symbolic_pensions.__file__).parent
    files = [*package.glob("witness/**/*.py"), *package.glob("*/spot_check.py")]
    lines = [line for file in files for line in file.read_text().split("\n")]
    imported = {line.split()[1] for line in lines if "import" in line and ".kernel" in line}
    assert imported == {"symbolic_pensions.kernel.syntax", "symbolic_pensions.kernel.solver"}
