import pytest
import sympy
from sympy import (
    And,
    Derivative,
    Eq,
    Integral,
    Limit,
    Lt,
    Or,
    Piecewise,
    Product,
    Rational,
    Sum,
    exp,
    log,
    oo,
)

from symbolic_pensions import converges, forall, function, symbol
from symbolic_pensions.parser import ParseError, parse, parse_problem

a, b, r, t, x, y, delta = map(symbol, ["a", "b", "r", "t", "x", "y", "delta"])
k, n = symbol("k", integer=True), symbol("n", integer=True)
f, l = function("f"), function("l")


def evaluated(expr):
    return expr.func(*map(evaluated, expr.args)) if expr.args else expr


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("a - b - x", a - b - x),
        ("a - (b - x)", a - b + x),
        ("a/b/x", a / (b * x)),
        ("a/b*x", a * x / b),
        ("1/2/3*x", x / 6),
        ("-x^2", -(x**2)),
        ("-2^2", -4),
        ("(-2)^2", 4),
        ("2^-x*y", 2**-x * y),
        ("2**3^2", 512),
        ("a*-b - -x", x - a * b),
        ("+x", x),
        ("x² + y⁻¹", x**2 + 1 / y),
        ("5% + .5 + 1.25e-1", Rational(27, 40)),
        ("a − b × x ÷ y·𝛿", a - b * x / y * delta),
        ("exp(x) + ln(x) - log(y) + sqrt(x)", exp(x) + log(x) - log(y) + sympy.sqrt(x)),
        ("min(a, b, x)*max(a, 0)*abs(x)", sympy.Min(a, b, x) * sympy.Max(a, 0) * abs(x)),
        ("integral(f(x), x, -∞, oo)", Integral(f(x), (x, -oo, oo))),
        ("sum(f(k), k, 0, n - 1)", Sum(f(k), (k, 0, n - 1))),
        ("product(f(k), k, 1, n)", Product(f(k), (k, 1, n))),
        ("diff(f(x), x)", Derivative(f(x), x)),
        ("diff(f(x*y), x, 2, y)", Derivative(f(x * y), x, 2, y)),
        ("f''(x)", Derivative(f(x), x, 2)),
        ("limit(f(x), x, a)", Limit(f(x), x, a, "+-")),
        ("limit(f(x), x, a, left)", Limit(f(x), x, a, "-")),
        ("limit(f(x), x, a, right)", Limit(f(x), x, a, "+")),
        ("limit(f(x), x, oo) = oo", Eq(Limit(f(x), x, oo), oo, evaluate=False)),
        ("if(x < a, 1, x < b, 2, 3)", Piecewise((1, x < a), (2, x < b), (3, True))),
        ("a < x ≤ r", And(a < x, x <= r)),
        ("a ≥ b or a ≠ x and x == y", Or(a >= b, And(sympy.Ne(a, x), Eq(x, y)))),
        ("forall(f(x) > 0, x, a, r)", forall(f(x) > 0, (x, a, r))),
        ("forall(f(x) > 0, x)", forall(f(x) > 0, (x, -oo, oo))),
        ("converges(integral(f(x), x, 0, oo))", converges(Integral(f(x), (x, 0, oo)))),
        ("converges(integral(f(x*t), x, 0, oo), t)", converges(Integral(f(x * t), (x, 0, oo)), t)),
        ("converges(integral(f(x*t), x, 0, oo), t, 0)", converges(Integral(f(x * t), (x, 0, oo)), (t, 0))),
    ],
)
def test_text_means_what_it_says(typed, meant):
    read = parse(typed)
    assert read == meant or evaluated(read) == meant


def test_a_prime_is_the_derivative_at_the_argument():
    assert evaluated(parse("f'(2*x)").replace(f, lambda y: y**3).doit()) == 12 * x**2
    assert parse("at(diff(x^3, x), x, 2)").doit() == 12


@pytest.mark.parametrize(
    ("letter", "name"),
    [("λ", "lambda"), ("µ", "mu"), ("ϵ", "epsilon"), ("Δ", "Delta"), ("δ_1", "delta_1"), ("ς", "sigma")],
)
def test_a_greek_letter_is_its_name(letter, name):
    assert parse(letter) == parse(name) == symbol(name)


@pytest.mark.parametrize(
    "typed", ["x/x", "0*log(x)", "exp(log(x))", "sqrt(x)^2", "1/(1/x)", "(1/x)^0", "f(1/x - 1/x)"]
)
def test_nothing_that_needs_a_condition_is_cancelled(typed):
    assert any(part.args[0] == x for part in parse(typed).atoms(sympy.Pow, log))


@pytest.mark.parametrize("typed", ["x = x", "1 < 2", "2 < 1", "exp(x) > 0"])
def test_a_relation_is_not_decided(typed):
    assert parse(typed).is_Relational


def test_opposite_relations_are_both_kept():
    assert set(parse("x < 1 and x >= 1").args) == {x < 1, x >= 1}
    assert set(parse("x < 1 or x >= 1").args) == {x < 1, x >= 1}


def test_an_index_does_not_escape_from_a_case():
    nested = parse("sum(x*sum(if(k < 2, 1, 0), k, 0, 5), j, 0, 1)")
    assert nested.free_symbols == {x}
    assert isinstance(nested.function.args[1], Sum)


def test_one_name_is_one_symbol():
    problem = parse_problem("diff(x^2, x) = 2*x", ["positive(x)", "x < 1"])
    assert problem.claim.atoms(sympy.Symbol) == problem.given[0].free_symbols == {symbol("x", positive=True)}


def test_decimals_are_exact():
    assert evaluated(parse("(1 + 1e-17)*x - x")) == x / 10**17
    assert evaluated(parse("0.1 + 0.2 - 0.3")) == 0
    assert parse("0.333333333333") == Rational(333333333333, 10**12)


def test_no_name_is_reserved_by_sympy_or_python():
    S, N = function("S"), function("N")
    assert evaluated(parse("S(x+t)/S(x)")) == S(x + t) / S(x)
    assert evaluated(parse("N(x+1) - N(x)")) == N(x + 1) - N(x)
    names = ["E", "I", "beta", "gamma", "lambda", "pi", "nan", "zoo", "True", "order", "android", "step"]
    assert parse("*".join(names)).args == tuple(map(symbol, names))


def test_operators_are_those_of_mathematics():
    assert evaluated(parse("2^3")) == 8
    assert parse("if(x == 0, 1, 0)") == Piecewise((1, Eq(x, 0)), (0, True))
    assert parse("x != y") == sympy.Ne(x, y)


def test_there_are_no_implicit_products():
    assert evaluated(parse("l(x+t)/l(x)")) == l(x + t) / l(x)
    assert parse("px*qx").args == (symbol("px"), symbol("qx"))


def test_text_is_not_executed(tmp_path):
    marker = tmp_path / "ran"
    for typed in ['__import__("math").sqrt(4)', f"open({str(marker)!r}, 'w')", "x.func", "lambda: 1"]:
        with pytest.raises(ParseError):
            parse(typed)
    assert not marker.exists()
    assert parse("exit(1)") == function("exit")(1)


def test_indices_and_bounds_are_whole():
    used = parse_problem("sum(f(k), k, floor(x), min(n, 12*m) - 1) > y").scope.used
    assert {name for name, meaning in used.items() if meaning.is_integer is True} == {"k", "m", "n"}


def test_declarations_and_chains_among_the_facts():
    problem = parse_problem("l(n) > a", ["whole(n) and positive(l)", "nonnegative(n)", "a < x < r", "a < x"])
    assert problem.claim.lhs == function("l", positive=True)(symbol("n", integer=True, nonnegative=True))
    assert problem.given == (Lt(a, x), Lt(x, r))


@pytest.mark.parametrize(
    ("typed", "column", "message"),
    [
        ("", 1, "missing"),
        ("x +", 4, "missing"),
        ("f(x", 4, r"'\)' is missing"),
        ("x + )", 5, r"unexpected '\)'"),
        ("δ − 2x", 6, r"write \* to multiply"),
        ("exp(-δt)", 7, r"write \* to multiply"),
        ("(1+i)(1+j)", 6, r"write \* to multiply"),
        ("x $ y", 3, "unexpected '\\$'"),
        ("x > 1, y > 2", 6, "join relations with 'and'"),
        ("sum(k, k=0..n)", 11, r"sum\(term, k, lower, upper\)"),
        ("xⁿ", 2, "unexpected"),
        ("x +\n @", 6, "unexpected '@'"),
        ("a + a(1 + x)", 5, "not a function"),
        ("f(x) + f", 8, "needs arguments"),
        ("f(x) + f(x, y)", 8, "takes 1 argument, not 2"),
        ("1 + integral(x, x)", 5, "term, variable, lower, upper"),
        ("integral(x, 2, 0, 1)", 13, "expected a variable"),
        ("1 + exp", 5, "built in"),
        ("exp'(x)", 1, r"write exp\(x\)"),
        ("1/0 = 1/0", 3, "division by zero"),
        ("x/(0.5 - 50%)", 4, "division by zero"),
        ("0^-1", 1, "division by zero"),
        ("oo - oo", 1, "oo can only be"),
        ("(x < 1) + 1", 2, "not a relation"),
        ("x and y < 1", 1, "expected a relation"),
        ("a != b != x", 1, "cannot be chained"),
        ("limit(x, x, 0, up)", 16, "left or right"),
        ("limit(x, x, x + 1)", 13, "cannot depend on x"),
        ("diff(x, x, 1.5)", 12, "whole number"),
        ("diff(f(x), x, 1000000)", 1, "at most 10"),
        ("at(at(f(x, y), x, y), y, 1)", 1, "inner point"),
        ("converges(x)", 11, "integral or a sum"),
        ("forall(x > 0, x, 1)", 1, "lower, upper"),
        ("integer(n)", 1, "--given"),
        ("f(x)[a = 1]", 1, "quantity"),
    ],
)
def test_an_error_points_at_its_column(typed, column, message):
    with pytest.raises(ParseError, match=message) as caught:
        parse(typed)
    assert caught.value.column == column
    assert str(caught.value).splitlines()[2] == "  " + " " * (column - 1) + "^"


@pytest.mark.parametrize(
    ("claim", "fact", "message"),
    [
        ("x + 1", "x > 0", "expected a relation"),
        ("x > 0", "x", "expected a relation"),
        ("x > 0", "integer(y)", "y is declared, but not used"),
        ("f(x) > 0", "positive(f(x))", "bare names"),
        ("x > 0", "integer(x) or x > 1", "of its own"),
    ],
)
def test_a_bad_problem_is_refused(claim, fact, message):
    with pytest.raises(ParseError, match=message):
        parse_problem(claim, [fact])


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("x+" * 1000 + "x", "longer than 2000"),
        ("(" * 900 + "x" + ")" * 900, "nested"),
        ("-" * 1900 + "x", "nested"),
        ("f(" * 60 + "x" + ")" * 60, "nested"),
        ("x^" * 900 + "x", "nested"),
        ("1e999999999", "exponent"),
        ("x^2001", "exponent"),
        ("x⁹⁹⁹⁹⁹", "exponent"),
        ("9^9^9", "exponent"),
        ("2^-(10^10)", "exponent"),
        ("((x + 1)^100)^100", "exponent"),
        ("(x + 1)^1500*(x + 2)^1500", "exponent"),
        ("(1e1000)^1000", "exponent"),
        ("2^(x + 10^9)", "exponent"),
        ("2^(1/(1/1000 - 1/1001))", "exponent"),
        ("2^(x/(y*1e-9))", "exponent"),
        ("2^max(x, 1e9)", "exponent"),
        ("2^2^2^2^2^x", "exponent"),
        ("exp(100000*log(9))", "exponent"),
        ("exp(exp(exp(exp(x))))", "argument of exp"),
        ("63^0.123456789", "root"),
    ],
    ids=lambda value: value[:24],
)
def test_input_past_a_limit_is_refused(typed, message):
    with pytest.raises(ParseError, match=message):
        parse(typed)


@pytest.mark.parametrize(
    "typed",
    [
        "x+" * 999 + "x",
        "f(" * 45 + "x" + ")" * 45,
        "(1 + 0.05/12)^1200",
        "1.05^(t/365)*1.05^(1/365)*(1 + i)^0.123456789",
        "exp(-exp((x - 88)/10))*exp(-(t - 65)^2)",
        "exp(-0.00022*x - 2.7e-6*(1.124^x - 1)/log(1.124))",
        "0.9996^(1.1^x)",
    ],
    ids=lambda value: value[:24],
)
def test_ordinary_formulas_are_within_the_limits(typed):
    assert isinstance(parse(typed), sympy.Expr)
