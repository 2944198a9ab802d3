"""Verdicts that sympy's habits, or hypotheses that nothing meets, could make wrong."""

import signal
import subprocess
import sys

import pytest
from sympy import Eq, Function, Integral, Lambda, Limit, Lt, Subs, Sum, symbols

from symbolic_pensions import prove, quantity, substitute
from tests.prover.test_real_tables import PATIENT, typed
from tests.verdicts import verdict_in_time

x, y, t, c = symbols("x y t c", real=True)
k, m, n = symbols("k m n", integer=True)
q, l = Function("q", real=True), Function("l", positive=True)
FORCE = quantity("mu", x, -Subs(l(x + t).diff(t), t, 0) / l(x))(x)


@pytest.mark.parametrize(
    "problem",
    [
        ("min(1, 12/(m*n)) = 1", "integer(m, n)", "positive(m, n)"),
        ("floor(m*(2*n + 2)/6) = m*(2*n + 2)/6", "integer(m, n)"),
    ],
    ids=str,
)
def test_what_sympy_takes_for_whole_is_not_believed(problem):
    assert typed(*problem).verdict == "refuted"


def test_a_fact_about_whole_numbers_is_not_used_at_a_third():
    result = typed("f(m*(2*n + 2)/6) = 0", "integer(m, n, k)", "forall(f(k) = 0, k)")
    assert verdict_in_time(result) == "undecided"


def test_a_theorem_about_whole_numbers_is_not_cited_at_a_third():
    third = m * (2 * k + 2) / 6
    assert prove(third**2 >= third, using=[prove(n**2 >= n).at({n: third})]).verdict == "refuted"


@pytest.mark.parametrize(
    "claim",
    [
        Eq(Integral(q(x), (q(x), 0, 1)), q(x)),
        Eq(Sum(q(x), (q(x), 1, 3)), 3 * q(x)),
        Eq(Limit(1 - q(x), q(x), 0), 1),
    ],
    ids=str,
)
def test_only_a_symbol_can_be_bound(claim):
    assert "is not a symbol" in prove(claim).reason


def test_substitutions_are_made_from_the_inside_out():
    nested = Subs(Subs(x**2, x, 1), x, 2)
    assert prove(Eq(nested, 1)) and prove(Eq(FORCE, -l(x).diff(x) / l(x)))
    assert prove(Eq(nested, 4)).verdict == "refuted"
    assert prove(Eq(FORCE, -l(x + t).diff(t) / l(x)), timeout=PATIENT).verdict == "refuted"


def test_nothing_is_evaluated_when_a_lambda_is_put_in():
    discount = substitute(quantity("v", t, 1 / (1 + q(t)))(t), {q: Lambda(y, 0.05)})
    assert prove(Eq(1.05 * discount, 1))
    assert prove(Lt(1.05 * discount, 1, evaluate=False)).verdict == "refuted"
    survival = substitute(quantity("p", (x, t), q(x + t) / q(x))(x, t), {q: Lambda(y, c)})
    assert prove(Eq(survival, 1)).verdict == "conditional"


def test_a_limit_of_minus_infinity_keeps_its_conditions():
    assert verdict_in_time(typed("limit(log(-x) - log(-x) - x, x, oo) = -oo")) == "undecided"


@pytest.mark.parametrize(
    "problem",
    [
        ("w = 5", "w > 0", "forall(mu(x) = 1/(w - x), x, 0, oo)"),
        ("m >= 0", "integer(m)", "forall(a(n) = sum(v^k, k, 1, n), n)", "v > 0"),
        ("p(t) = 1", "forall(0 <= p(t) <= 1, t)", "forall(p(t) = exp(-d*t), t)", "d > 0", "t < 0"),
        ("f(y) > y", "forall(f(x) > x, x)", "forall(f(x) < 100, x)"),
        ("y > 0", "forall(f(x) = log(x), x)"),
        ("l(130) >= 0", "forall(l(x) = 100 - x, x, 0, oo)", "forall(l(x) >= 0, x)"),
        ("l(130) < 0", "life_table(l)", "forall(l(x) = 100 - x, x, 0, oo)"),
        ("x < 0", "life_table(l)", "l(60) < l(70)"),
        ("y < c", "forall(x^2 < c, x)", "c > 1", "y > 1"),
    ],
    ids=str,
)
def test_hypotheses_that_nothing_meets_prove_nothing(problem):
    assert typed(*problem).reason == "the hypotheses contradict each other"


def test_a_proof_from_hypotheses_with_no_known_case_says_so():
    warning = "no case that meets the hypotheses was found"
    result = typed("f(1) > 0", "forall(f(x) > 1, x)", "converges(integral(f(x), x, 0, oo))")
    assert result.may_be_empty and warning in str(result)
    assert warning not in str(typed("f(1) > 0", "forall(f(x) > 1, x)"))


@pytest.mark.parametrize(
    ("kind", "given"),
    [
        ("piecewise", ["forall(b(x) = if(x >= 65, 1, 0), x)"]),
        ("piecewise", ["forall(b(x) = floor(x/65), x, 0, 100)"]),
        ("piecewise", ["forall(b(x) = 2*c(x), x)", "forall(c(x) = if(x >= 65, 1, 0), x)"]),
        ("continuous", ["forall(b(x) = max(x - 65, 0), x)"]),
        ("continuous", ["forall(b(x) = if(x < 65, 0, x - 65), x)"]),
        ("continuous", ["forall(b(x) = 0, x, 0, 65)", "forall(b(x) = x - 65, x, 65, oo)"]),
        ("smooth", ["forall(b(x) = max(x - 65, 0), x, 0, 65)"]),
    ],
    ids=str,
)
def test_a_formula_with_a_break_is_a_definition(kind, given):
    result = typed("integral(b(x), x, 60, 65) = 0", *given)
    assert (result.verdict, result.kinds["b"]) == ("proved", kind)
    assert typed("integral(b(x), x, 60, 65) > 0", *given).verdict == "refuted"


def test_uniform_deaths_written_out_do_not_make_one_straight_line():
    written = "forall(forall(l(k + s) = (1 - s)*l(k) + s*l(k + 1), s, 0, 1), k)"
    assert typed("l(1/2) = (l(0) + l(1))/2", written, "integer(k)").kinds == {"l": "continuous"}


def test_there_is_no_derivative_at_a_kink_between_two_formulas():
    result = typed("l'(100) = 7", "forall(l(x) = 100 - x, x, 0, 100)", "forall(l(x) = 0, x, 100, oo)")
    assert verdict_in_time(result) == "undecided"


def test_a_jump_in_what_is_declared_continuous_is_refused():
    with pytest.raises(ValueError, match=r"declare piecewise\(l\)"):
        typed("l(0) = 1", "life_table(l)", "forall(l(x) = if(x < 100, 1, 0), x)")


@pytest.mark.parametrize(
    "problem",
    [
        ("(1 + i/m)^m < exp(i)", "i = 5%", "m = 100000000"),
        ("sum(1.05^k, k, 100000000, 100000001) > 1",),
        ("exp(n*log(1.05)) > 1", "n = 10^9"),
    ],
    ids=str,
)
def test_a_huge_power_is_never_worked_out(problem):
    command = [sys.executable, "-m", "symbolic_pensions", "prove", "--timeout=2", problem[0]]
    run = subprocess.run(
        [*command, *(f"--given={g}" for g in problem[1:])], capture_output=True, timeout=PATIENT
    )
    assert run.stdout.startswith((b"proved", b"undecided"))


INTERRUPTED = """
import os, signal, threading, z3
from sympy import prod, symbols
from symbolic_pensions import prove

signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored
check, z = z3.Solver.check, symbols("z:12", real=True)

def interrupted(solver):
    threading.Timer(0.001, os.kill, (os.getpid(), signal.SIGINT)).start()
    z3.Solver.check = check
    return check(solver)

z3.Solver.check = interrupted
print(prove(sum(x**12 for x in z) >= 12 * prod(z), timeout=60).verdict)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a POSIX signal")
def test_ctrl_c_inside_z3_stops_the_run():
    run = subprocess.run([sys.executable, "-c", INTERRUPTED], capture_output=True, timeout=PATIENT)
    assert (run.returncode, run.stdout) == (-signal.SIGINT, b"")
