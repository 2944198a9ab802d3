"""Tasks as a user types them. Each answer is a standard result of interest theory or life contingencies."""

import shlex

import pytest
from sympy import Lambda, Rational, exp, log
from sympy.core.function import AppliedUndef
from typer.testing import CliRunner

from symbolic_pensions import lambdify, substitute
from symbolic_pensions.cli import app
from symbolic_pensions.parser import parse

RATES = "v = 1/(1 + i); d = i/(1 + i); i > 0"
LIFE = (
    "a(x) := sum(v^k*l(x + k)/l(x), k, 0, oo);"
    "A(x) := sum(v^(k + 1)*(l(x + k) - l(x + k + 1))/l(x), k, 0, oo);"
    "v := 1/(1 + i); d := i/(1 + i); life_table(l); i > 0; l(x) > 0"
)
FORCE = "mu(y) := -l'(y)/l(y); positive(l)"
FUND = "forall(F(k + 1) = (1 + i)*F(k) + c, k, 0, oo); i > 0"


def run(command, given=""):
    facts = [word for fact in given.split(";") if fact for word in ("--given", fact.strip())]
    return CliRunner().invoke(app, [*shlex.split(command), *facts, "--timeout", "120"])


def formula(command, given):
    """The right side of the reply, and its conditions."""
    done = run(command, given)
    first, second, *_ = done.stdout.splitlines()
    assert done.exit_code == 0 and first.startswith("proved: "), done.output
    return first.partition(" = ")[2], second.partition("provided that: ")[2]


@pytest.mark.parametrize(
    ("expression", "given", "expected", "conditions"),
    [
        # Annuities certain
        ("sum(v^k, k, 0, n - 1)", "", "(1 - v^n)/(1 - v)", "n >= 0; v != 1"),
        ("sum(v^k, k, 0, n - 1)", RATES, "(1 - v^n)/d", "n >= 0"),
        ("sum(v^k, k, 0, n - 1)", "d = 1 - v; 0 < v < 1; n > 0", "(1 - v^n)/d", ""),
        ("sum(v^k, k, 1, n)", RATES, "(1 - v^n)/i", "n >= 0"),
        ("sum(v^k, k, 1, 10)", "", "v*(1 - v^10)/(1 - v)", "v != 1"),
        ("sum((1 + i)^(-k), k, 1, n)", "", "(1 - (1 + i)^(-n))/i", "n >= 0; i > -1; i != 0"),
        ("sum(1.05^k, k, 0, 29)", "", "20*(1.05^30 - 1)", ""),
        ("sum(v^(2*k), k, 0, n - 1)", "0 < v < 1", "(1 - v^(2*n))/(1 - v^2)", "n >= 0"),
        ("sum((1 + i)^k, k, 0, n - 1)", "i > 0", "((1 + i)^n - 1)/i", "n >= 0"),
        ("sum(v^k, k, m, m + n - 1)", RATES, "v^m*(1 - v^n)/d", "n >= 0"),
        ("sum(k*v^k, k, 1, n)", RATES, "((1 - v^n)/d - n*v^n)/i", "n >= 0"),
        ("sum((k + 1)*v^k, k, 0, n - 1)", RATES, "((1 - v^n)/d - n*v^n)/d", "n >= 0"),
        ("sum((n - k + 1)*v^k, k, 1, n)", RATES, "(n - (1 - v^n)/i)/i", "n >= 0"),
        ("sum(k*v^k, k, 1, n)/sum(v^k, k, 1, n)", f"{RATES}; n > 0", "1/d - n/((1 + i)^n - 1)", ""),
        ("sum(v^(k/m)/m, k, 0, n*m - 1)", "0 < v < 1", "(1 - v^n)/(m*(1 - v^(1/m)))", "m > 0; n >= 0"),
        ("integral(exp(-delta*t), t, 0, n)", "", "(1 - exp(-delta*n))/delta", "delta != 0"),
        ("integral(v^t, t, 0, n)", f"{RATES}; delta = log(1 + i)", "(1 - v^n)/delta", ""),
        # Perpetuities
        ("sum(v^k, k, 1, oo)", RATES, "1/i", ""),
        ("sum(k*v^k, k, 1, oo)", RATES, "1/(d*i)", ""),
        ("sum(((1 + g)/(1 + i))^k, k, 0, oo)", "0 < g < i", "(1 + i)/(i - g)", ""),
        ("integral(t^2*exp(-delta*t), t, 0, oo)", "", "2/delta^3", "delta > 0"),
        # Laws of mortality
        (
            "integral(exp(-delta*t)*l(x + t)/l(x), t, 0, oo)",
            "l(y) := exp(-mu*y); positive(mu, delta)",
            "1/(delta + mu)",
            "",
        ),
        ("sum(v^(k + 1)*p^k*q, k, 0, oo)", f"{RATES}; p = 1 - q; 0 < q < 1", "q/(i + q)", ""),
        ("integral(l(x + t)/l(x), t, 0, oo)", "forall(l(y) = max(w - y, 0), y); x < w", "(w - x)/2", ""),
        ("exp(-integral(1/(w - x - s), s, 0, t))", "0 <= t < w - x", "1 - t/(w - x)", ""),
        ("exp(-integral(B*c^(x + s), s, 0, t))", "c > 1", "exp(-B*c^x*(c^t - 1)/log(c))", ""),
        ("l(x + t)/l(x)", "forall(-l'(y)/l(y) = mu, y); positive(l)", "exp(-mu*t)", ""),
        ("-l'(x)/l(x)", "forall(l(y) = exp(-A*y - B*(c^y - 1)/log(c)), y); c > 1", "A + B*c^x", ""),
        # Products, limits and other sums
        ("product(1 + 1/k, k, 1, n)", "", "n + 1", "n >= 0"),
        ("sum(1/(k*(k + 1)), k, 1, n)", "", "n/(n + 1)", "n >= 0"),
        ("sum(l(k) - l(k + 1), k, 0, n - 1)", "", "l(0) - l(n)", "n >= 0"),
        ("limit(m*((1 + i)^(1/m) - 1), m, oo)", "i > 0", "log(1 + i)", ""),
        ("limit((1 - (1 + i)^(-n))/i, i, 0)", "", "n", ""),
        ("limit((1 - ((1 + g)/(1 + i))^n)/(i - g), g, i)", "i > 0", "n/(1 + i)", ""),
        # Recurrences and differential equations
        ("F(n)", FUND, "(1 + i)^n*F(0) + c*((1 + i)^n - 1)/i", "n >= 0"),
        ("F(t)", "forall(F'(s) = delta*F(s) + c, s); F(0) = 0", "c*(exp(delta*t) - 1)/delta", "delta != 0"),
        # Derivatives
        (
            "diff(a(x), x)",
            f"a(x) := integral(exp(-delta*(y - x))*l(y)/l(x), y, x, r); {FORCE}",
            "(delta + mu(x))*a(x) - 1",
            "",
        ),
        ("diff(p(t, x), x)", f"p(t, x) := l(x + t)/l(x); {FORCE}", "p(t, x)*(mu(x) - mu(x + t))", ""),
    ],
)
def test_a_formula_looks_as_it_does_in_a_textbook(expression, given, expected, conditions):
    assert formula(f'derive "{expression}"', given) == (expected, conditions)


@pytest.mark.parametrize(
    ("command", "given", "expected"),
    [
        ('derive "A(x)" --in-terms-of "a(x)" --in-terms-of d', LIFE, "1 - d*a(x)"),
        ("derive P --in-terms-of A --in-terms-of d", "A = 1 - d*a; P = A/a", "d*A/(1 - A)"),
        ("derive d --in-terms-of delta", f"{RATES}; delta = log(1 + i)", "1 - exp(-delta)"),
        ('solve "c*sum((1 + i)^k, k, 0, n - 1) = T" --for c', "i > 0; n > 0", "i*T/((1 + i)^n - 1)"),
        ('solve "P*a(x) = A(x)" --for P', LIFE, "A(x)/a(x)"),
        ('solve "F(n) = T" --for c', f"{FUND}; F(0) = 0; n > 0", "i*T/((1 + i)^n - 1)"),
        ('solve "A = P*exp(delta*t)" --for delta', "positive(A, P, t)", "log(A/P)/t"),
        ('solve "A = P*(1 + i)^2" --for i', "positive(A, P); i > 0", "sqrt(A/P) - 1"),
        ('solve "a*x = a*b" --for x', "a > 0", "b"),
        ('solve "x^2 = a" --for x', "a > 0", "sqrt(a) or x = -sqrt(a)"),
    ],
)
def test_one_quantity_by_others(command, given, expected):
    assert formula(command, given)[0] == expected


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ('derive "a_due_certain_mthly(n, m)"', "(1 - v^n)/d_mthly(m)"),
        ('derive "A_endowment(x, n)" --in-terms-of "a_due(x, n)" --in-terms-of d', "1 - d*a_due(x, n)"),
        ('derive "sum(v^k*p(x, k), k, 0, oo)"', "a_due(x)"),
        ('derive "diff(a_certain(n), i)"', "-v*Ia_certain(n)"),
        ('derive "A_bar(x)" --assume exponential', "mu/(mu + delta)"),
        ('derive "e(x)" --assume de-moivre', "(omega - x - 1)/2"),
        ('derive "a_certain(360)"', "(1 - v^360)/i"),
        ('solve "P*a_due(65) = A(65)" --for P', "A(65)/a_due(65)"),
        ('derive "mu(x + s)" --assume udd --given "0 < s < 1" --given "integer(x)"', "q(x)/(1 - s*q(x))"),
        ('solve "A(x) = 1 - d*a_due(x)" --for "a_due(x)"', "(1 - A(x))/d"),
    ],
)
def test_standard_notation(command, expected):
    assert formula(f"{command} --model standard", "")[0] == expected


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        (r"derive '\ddot{a}_{\angl{n}}'", r"\ddot{a}_{\angl{n}} = \frac{1 - v^{n}}{d}"),
        (r"derive A_x --in-terms-of '\ddot{a}_x' --in-terms-of d", r"A_{x} = 1 - d\,\ddot{a}_{x}"),
        (r"solve 'P \ddot{a}_x = A_x' --for P", r"P = \frac{A_{x}}{\ddot{a}_{x}}"),
    ],
)
def test_latex_gets_latex(command, expected):
    assert run(command).stdout.splitlines()[0] == f"proved: {expected}"


def value(typed):
    """At one point, where the rates agree with each other."""
    i = Rational(6, 100)
    point = {"i": i, "v": 1 / (1 + i), "d": i / (1 + i), "delta": log(1 + i), "g": i / 3, "mu": i / 4}
    point |= {"n": 9, "t": 4, "x": 40, "w": 100, "a": 2, "b": 3, "c": 7, "P": 5, "L": 30, "K": i}
    expr = parse(typed)
    functions = {
        use.func: Lambda(parse("y"), exp(-(parse("y") ** 2) / 999)) for use in expr.atoms(AppliedUndef)
    }
    return lambdify([], substitute(expr, {s: point[s.name] for s in expr.free_symbols} | functions))()


@pytest.mark.parametrize(
    ("expression", "given", "expected"),
    [
        ("sum(1.05^(-k), k, 1, 30)", "", "15.372451"),
        (
            "sum((1 + g)^k*v^(k + 1), k, 0, n - 1)",
            "v = 1/(1 + i); 0 < g < i",
            "(1 - ((1 + g)/(1 + i))^n)/(i - g)",
        ),
        ("sum(min(k, n)*v^k, k, 1, oo)", "0 < v < 1; integer(n); n > 0", "(1 - v^n)/(d*i)"),
        ("integral(t*exp(-delta*t), t, 0, n)", "delta > 0", "((1 - v^n)/delta - n*v^n)/delta"),
        (
            "integral(floor(t + 1)*exp(-delta*t), t, 0, n)",
            "delta > 0; integer(n); n > 0",
            "((1 - v^n)/d - n*v^n)/delta",
        ),
        ("integral(integral(exp(-delta*s), s, 0, t), t, 0, n)", "delta > 0", "(n - (1 - v^n)/delta)/delta"),
        (
            "integral(exp(-delta*t)*l(x + t)/l(x), t, 0, w - x)",
            "l(y) := w - y; x < w; delta > 0",
            "(1 - (1 - v^60)/(60*delta))/delta",
        ),
        ("integral(((w - x - t)/(w - x))^a, t, 0, w - x)", "a > 0; x < w", "(w - x)/(a + 1)"),
        ("integral(g*c^t*exp(-g*(c^t - 1)/log(c)), t, 0, 2)", "c > 1; g > 0", "1 - exp(-g*(c^2 - 1)/log(c))"),
        ("diff((1 - (1 + i)^(-n))/i, i)", "i > 0", "-v*((1 - v^n)/d - n*v^n)/i"),
        (
            "B(t)",
            "forall(B(k + 1) = B(k)*(1 + i) - P, k, 0, n - 1); B(n) = 0; integer(n); i > 0",
            "P*(1 - v^(n - t))/i",
        ),
        (
            "F(n)",
            "forall(F(k + 1) = (1 + i)*F(k) + f(k), k, 0, oo); F(0) = 0; i > 0",
            "sum(f(k)/v^(8 - k), k, 0, 8)",
        ),
        ("F(n)", "forall(F(k + 2) = 3*F(k + 1) - 2*F(k), k, 0, oo); F(0) = 0; F(1) = 1", "2^n - 1"),
        (
            "V(t)",
            "forall(V'(s) = delta*V(s) + P, s, 0, n); V(n) = 1; delta > 0",
            "v^(n - t) - P*(1 - v^(n - t))/delta",
        ),
        ("l(t)/l(0)", "forall(l'(s) = -f(s)*l(s), s); l(0) > 0", "exp(-integral(f(s), s, 0, t))"),
        (
            "p(t)",
            "forall(p'(s) = b*q(s) - a*p(s), s); forall(q'(s) = a*p(s) - b*q(s), s);"
            "p(0) = 1; q(0) = 0; positive(a, b)",
            "(b + a*exp(-(a + b)*t))/(a + b)",
        ),
    ],
)
def test_a_formula_has_the_textbook_value(expression, given, expected):
    found, _ = formula(f'derive "{expression}"', given)
    assert value(found) == pytest.approx(value(expected), rel=1e-7)
    assert (
        "sum(" in expected
        or "integral(" in expected
        or not any(word in found for word in ("sum(", "integral("))
    )


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ('"sum(5/(1 + i)^k, k, 1, 10) + 100/(1 + i)^10 = 100" --for i', [0.05]),
        ('"P*(1 - (1 + i)^(-n))/i = L" --for i --set P=1 --set n=30 --set L=15.372451', [0.05]),
        ('"230/(1 + i) = 100 + 132/(1 + i)^2" --for i', [0.1, 0.2]),
        ('"230/(1 + i) = 100 + 132/(1 + i)^2" --for i --given "i < 15%"', [0.1]),
        ('"(x - 40.2)*(x - 40.3) = 0" --for x', [40.2, 40.3]),
        ('"(x - 1.234)^2 = 0" --for x', [1.234]),
        ('"1/(x - 2.5) = 4" --for x', [2.75]),
        ('"sum(k, k, 1, n) = 55" --for n', [10]),
        ('"P*sum(v^k, k, 0, 9) = 8.107822" --for P --given "v = 1/(1 + i)" --set i=5%', [1]),
        ('"l(x) = l(20)/2" --for x --table de-moivre:100', [60]),
        ('"sum((1 + i)^(-k), k, 1, oo) = 20" --for i', [0.05]),
        ('"a_certain(10) = 7.721735" --for v --model standard', [1 / 1.05]),
        ('"P*q(65) = 1" --for P --assume de-moivre --set omega=100', [35]),
        ('"f(x) = 8" --for x --set "f(y)=y^3"', [2]),
        ('"sum(l(x + k)/l(x)/(1 + i)^k, k, 0, oo) = 10.40237205" --for i --set x=65 --table soa:818', [0.05]),
    ],
)
def test_roots_in_numbers(command, expected):
    done = run(f"solve {command}")
    assert done.exit_code == 0 and list(map(float, done.stdout.split())) == pytest.approx(expected, rel=1e-6)
    assert ("more than one root" in done.stderr) == (len(expected) > 1)


@pytest.mark.parametrize(
    ("command", "reason"),
    [
        ('derive "x + 1"', "found no closed form"),
        ('derive "sum(2*f(k), k, 0, n)"', "found no closed form"),
        ('derive "a_due(x)" --model standard', "found no closed form"),
        ('derive "diff(f(x), x)"', "found no closed form"),
        ('derive "integral(exp(-delta*t - B*(c^t - 1)), t, 0, oo)"', "found no closed form"),
        ('derive "sum(1.05^k, k, 0, oo)"', "does not seem to converge"),
        ('derive "sum(v^k, k, 0, oo)" --given "v > 1"', "does not seem to converge"),
        ('derive "F(t)" --given "forall(diff(F(s), s) = F(s)^2, s)"', "found no closed form"),
        ('derive "sum(v^k, k, 0, n)" --in-terms-of z', "found no formula in terms of z"),
        ('solve "P*(1 - (1 + i)^(-n))/i = L" --for i', "found no formula for i"),
        ('derive "F(n)" --given "F(n + 1) = 2*F(n)"', "unless it is stated with forall"),
        ('solve "x + a = x" --for x', "x cancels out"),
        ('solve "x^2 = -1" --for x', "no root was seen"),
        ('solve "if(x < 1.5, -1, 1) = 0" --for x', "no root was seen"),
        ('solve "2*x = x + x" --for x', "holds for every value"),
        ('solve "sum(v^k, k, 1, n) = 10" --for n --set v=0.95', "cross between 14 and 15"),
    ],
)
def test_it_says_when_nothing_is_found(command, reason):
    done = run(command)
    assert done.exit_code == 3 and reason in done.output and "proved:" not in done.output


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ('derive "x = 1"', "expected an expression"),
        ("derive x --in-terms-of x", "in terms of itself"),
        ('solve "P*a > A" --for P', "solve takes one equation"),
        ('solve "P*a = A" --for Q', "Q is not in the equation"),
        ('solve "P*a = A" --for "P + 1"', "solve is for a symbol"),
        ('solve "P*a = A" --for P --set P=3', "cannot be given a value"),
        ('solve "P*a = A" --for P --set a=1..3', "one value for each name"),
        ('solve "P*a = A" --for P --set a=1 --set a=2', "a is set twice"),
        ('solve "P*l(x) = A" --for P --table soa:818', "no value for A, x"),
    ],
)
def test_bad_input(command, message):
    done = run(command)
    assert done.exit_code == 2 and message in done.stderr
