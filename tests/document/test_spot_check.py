import pickle

import pytest
from sympy import Derivative, Function, Integral, Lambda, Sum, Symbol, exp, oo

from symbolic_pensions import forall
from symbolic_pensions.document.spot_check import Hints, Status, spot_check
from symbolic_pensions.parser import parse_problem
from tests.claims.claims import CLAIMS
from tests.claims.vocabulary import hypotheses
from tests.prover.near_misses import PAIRS, Eq, R, X, a, c, delta, f, k, l, m, r, u, x

LAW, LIFE, SERVICE = "a Makeham law", "1971 GAM male (SOA 818)", "Sarason T-1 (SOA 1926)"
BREAKS = "functions with breaks"
TRUE = [(claim.name, claim.statement, hypotheses(claim)) for claim in CLAIMS if claim.holds]
TRUE += [(pair.name, pair.true, pair.given) for pair in PAIRS]
lT, alive = Function("lT", positive=True), Function("alive", positive=True)


def deaths(lives):
    return Eq(Sum(lives(k) - lives(k + 1), (k, X, R - 1)), lives(X) - lives(R))


@pytest.mark.parametrize(("name", "claim", "given"), TRUE, ids=[name for name, *_ in TRUE])
def test_a_true_claim_passes(name, claim, given):
    check = spot_check(claim, given)
    assert check.status is Status.PASSED, check


@pytest.mark.parametrize("pair", PAIRS[:7], ids=[pair.name for pair in PAIRS[:7]])
def test_a_near_miss_fails(pair):
    assert spot_check(pair.false, pair.given).status is Status.FAILED


def test_lives_are_checked_on_a_law_and_on_tables():
    assert spot_check(deaths(l), [X < R]).on == (LAW, LIFE)
    assert spot_check(deaths(lambda age: l(age) * lT(age)), [X < R]).on == (LAW, LIFE, SERVICE)
    assert spot_check(deaths(l), [X < R], tables=False).on == (LAW,)


def test_a_hint_names_the_table():
    assert spot_check(deaths(alive), [X < R]).on == ("smooth functions",)
    assert spot_check(deaths(alive), [X < R], Hints(tables={alive: "service"})).on == (LAW, SERVICE)


def test_a_claim_true_only_on_the_law_fails_on_the_table():
    check = spot_check(l(65) / l(60) > 0.95)
    assert (check.status, check.on) == (Status.FAILED, (LIFE,))


def test_a_failure_shows_the_point():
    check = spot_check(Eq(2 * x * f(x), x), hints=Hints(values={x: 7}, functions={f: Lambda(u, u + 1)}))
    assert str(check) == "spot check failed on numbers: the sides are 112 and 7 at x = 7"


def test_awkward_values_are_tried():
    assert spot_check(x > 1).status is Status.FAILED


def test_a_hint_may_be_a_formula_or_a_list():
    assert spot_check(r - a > 34, hints=Hints(values={a: [25, 30.5], r: a + 35})).status is Status.PASSED


def test_the_later_hint_wins():
    hints = Hints({x: 1, c: 2}, {m: Lambda(x, 1)}) | Hints({x: 3}, tables={m: "life.q"})
    assert hints == Hints({x: 3, c: 2}, {}, {m: "life.q"})


@pytest.mark.parametrize(
    ("claim", "given", "reason"),
    [
        (x > 0, [x < a, a < x], "no point that meets the hypotheses"),
        (Eq(Integral(exp(-delta * u), (u, 0, oo)), 1 / delta), [delta < 0], "diverges"),
        (forall(f(x) > 0, (x, a, r)), [r < a], "range is empty"),
        (Eq(Integral(f(x), x), 0), [], "lower and an upper limit"),
    ],
)
def test_no_evidence_is_never_a_pass(claim, given, reason):
    check = spot_check(claim, given)
    assert check.status is Status.NOT_CHECKED
    assert reason in check.detail
    assert str(check).startswith("not spot-checked: ")


def test_a_table_that_cannot_be_used_is_not_claimed():
    check = spot_check(Eq(Integral(Derivative(l(x), x), (x, 0, 3)), l(3) - l(0)))
    assert (check.status, check.on) == (Status.PASSED, (LAW,))
    assert "starts at age 5" in check.detail


def test_a_function_named_l_that_is_no_life_table_gets_other_functions():
    check = spot_check(l(r) > l(a), [a < r, forall(Derivative(l(x), x) > 0, (x, a, r))])
    assert (check.status, check.on) == (Status.PASSED, ("smooth functions",))


def typed(claim, *given):
    problem = parse_problem(claim, given)
    return spot_check(problem.claim, problem.given)


def test_any_life_table_is_checked_on_tables_that_end_a_law_and_a_real_table():
    check = typed("sum(S(x + k) - S(x + k + 1), k, 0, oo) = S(x)", "life_table(S)")
    assert (check.status, check.on) == (Status.PASSED, (BREAKS, LAW, LIFE))


@pytest.mark.parametrize(
    "case",
    [
        ("l(x + 1) > 0", "life_table(l)", "l(x) > 0"),
        ("l(x) - l(x + 1) = l(x + 1) - l(x + 2)", "life_table(l)", "uniform_deaths(l)", "integer(x)"),
        ("integral(m'(x), x, a, r) = m(r) - m(a)", "piecewise(m)", "a < r"),
        ("integral(h''(x), x, a, r) = h'(r) - h'(a)", "continuous(h)", "a < r"),
    ],
    ids=" | ".join,
)
def test_a_claim_that_needs_no_end_kink_or_step_fails(case):
    check = typed(*case)
    assert (check.status, check.on) == (Status.FAILED, (BREAKS,))


def test_a_kink_that_the_hypotheses_rule_out_raises_no_alarm():
    claim = "limit((l(x + h) + l(x - h) - 2*l(x))/h, h, 0, right) = 0"
    assert typed(claim, "life_table(l)", "smooth_at(l, x)").status is Status.PASSED


def test_the_record_survives_pickling():
    check = spot_check(deaths(l), [X < R])
    assert pickle.loads(pickle.dumps(check)) == check


def test_a_bad_hint_is_refused():
    with pytest.raises(ValueError, match="'life' or 'service'"):
        Hints(tables={l: "soa:818"})
    with pytest.raises(TypeError, match="Lambda"):
        Hints(functions={l: Symbol("x")})
