"""Familiar writing means what it usually does, or is refused, or gets a note."""

import pytest
from sympy import Abs, Max, Min, Piecewise, Rational

from symbolic_pensions import forall, function, quantity, symbol
from symbolic_pensions.parser import ParseError, parse, parse_problem
from symbolic_pensions.parser.functions import FUNCTIONS
from symbolic_pensions.parser.remarks import spelling_notes
from symbolic_pensions.parser.settings import parse_valuation
from symbolic_pensions.render.text import text

x, m, n = map(symbol, "xmn")


def notes(claim, *given):
    return spelling_notes(parse_problem(claim, given).scope)


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("Exp(x) + EXP(x) + Ln(x) + SQRT(x) + Abs(x)", "exp(x) + exp(x) + log(x) + sqrt(x) + abs(x)"),
        ("Max(x, 0) + MIN(x, 1) + ceil(x) + sgn(x)", "max(x, 0) + min(x, 1) + ceiling(x) + sign(x)"),
        ("Sum(f(k), k, 0, n) + prod(k, k, 1, n)", "sum(f(k), k, 0, n) + product(k, k, 1, n)"),
        ("Integral(x, x, 0, 1) + int(x, x, 0, 1)", "integral(x, x, 0, 1) + integral(x, x, 0, 1)"),
        ("IF(x < 1, 0, 1) + lim(x, x, 0)", "if(x < 1, 0, 1) + limit(x, x, 0)"),
        ("choose(n, 2) + comb(n, 3) + Mod(n, 2)", "binomial(n, 2) + binomial(n, 3) + mod(n, 2)"),
        ("pow(x, 2) + POWER(x, n) + arctan(x)", "x^2 + x^n + atan(x)"),
        ("log10(x) + log2(x)", "log(x)/log(10) + log(x)/log(2)"),
        ("log1p(x)*expm1(x)", "log(1 + x)*(exp(x) - 1)"),
        ("n! + (n - 1)!^2 - 2^n!", "factorial(n) + factorial(n - 1)^2 - 2^factorial(n)"),
        ("n! = 1 and n! != 2", "factorial(n) = 1 and factorial(n) != 2"),
        ("integral(e^(-x), x, 0, 1) = 1 - 1/e", "integral(exp(-x), x, 0, 1) = 1 - 1/exp(1)"),
        ("integral(f(x), x, -inf, inf)", "integral(f(x), x, -oo, oo)"),
        ("limit(x, x, Infinity) = Infinity", "limit(x, x, oo) = oo"),
        ("diff(x^2*y^3, x, y)", "diff(diff(x^2*y^3, x), y)"),
        ("diff(a(x, n), x, n)", "diff(diff(a(x, n), x), n)"),
        ("diff(n^3, n, n)", "diff(n^3, n, 2)"),
        ("sum(f(k),k,0,100) + integral(t,t,20,120)", "sum(f(k), k, 0, 100) + integral(t, t, 20, 120)"),
        ("forall(f(x)>0,x,20,120)", "forall(f(x) > 0, x, 20, 120)"),
        ("min(50,100) + max(x,0,100) + max(1,2,3)", "min(50, 100) + max(x, 0, 100) + max(1, 2, 3)"),
        ("if(x<65,100,200) + binomial(200,100)", "if(x < 65, 100, 200) + binomial(200, 100)"),
        ("p(10,100) + p(t,x) + a(65,10)", "p(10, 100) + p(t, x) + a(65, 10)"),
        ("x!=0", "x != 0"),
        ("007 + 1E-3", "7 + 0.001"),
    ],
)
def test_familiar_writing_has_its_usual_meaning(typed, plain):
    assert parse(typed) == parse(plain)


@pytest.mark.parametrize(
    ("typed", "value"),
    [("5!", 120), ("binomial(5, 2)", 10), ("mod(-1, 12)", 11), ("sign(-3)", -1), ("log2(8)", 3)],
)
def test_a_built_in_is_left_unevaluated_and_has_its_value(typed, value):
    assert not parse(typed).is_Number and parse(typed).doit().simplify() == value


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_function_prints_as_it_reads(name):
    read = parse(f"{name}({FUNCTIONS[name][1]})")
    assert text(parse(text(read))) == text(read)


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        ("min(S, 50,000)", "write 50000 for one"),
        ("min(S,52,500)", "write 52500 for one"),
        ("max(S - 1,250.50,0)", "write 1250 for one"),
        ("Max(0,S-12,500)", "write 12500 for one"),
        ("tax(52,500)", "write 52500 for one"),
        ("min(1,000)", "write 1000 for one"),
        ("integral(t, t, 0, 1,500)", "write 1500 for one"),
        ("if(S > 52,500, 1, 0)", "write 52500 for one"),
        ("max(i,0,05)", r"write 0\.05 for one"),
        ("min(x, 1,5)", r"write 1\.5 for one"),
        ("50 000", "without spaces"),
        ("diff(exp(x), x, n)", r"diff\(diff\(..., x\), n\)"),
        ("diff(x^n, x, n)", "must be a number"),
        ("diff(f(x), x, y)", "must be a number"),
        ("diff(f(x), x, n + 1)", "must be a number$"),
        ("sum(diff(f(x, k), x, k), k, 1, 2)", "must be a number"),
        ("diff(f(x), 2)", "expected a variable"),
        ("round(x)", r"floor\(x \+ 1/2\)"),
        ("ROUND(x, 2)", "two decimals"),
        ("Heaviside(x)", r"if\(x >= 0"),
        ("LOG(x)", "log10"),
        ("SUM(a, b, c, d)", r"a \+ b"),
        ("log(x, 2)", r"log\(x\)/log\(b\)"),
        ("Integral(f(x), x)", "term, variable, lower, upper"),
        ("Sum(k, (k, 1, n))", "no brackets of its own"),
        ("x % 2", r"mod\(x, divisor\)"),
        ("7 % 2", r"mod\(x, divisor\)"),
        ("mod(x, 0)", "division by zero"),
        ("pow(0, -1)", "division by zero"),
        ("n!=n*(n - 1)!", "'! ='"),
        ("n!!", r"\(n!\)!"),
        ("2001!", "more than 2000 factors"),
        ("(10!)!", "more than 2000 factors"),
        ("binomial(1/2, 1e9)", "more than 2000 factors"),
        ("2^20!", "exponents"),
        ("1000!^1000", "exponents"),
        ("2^binomial(100, 50)", "exponents"),
        ("pow(9, pow(9, 9))", "exponents"),
        ("cosh(cosh(cosh(9)))", "argument of cosh"),
    ],
)
def test_doubtful_writing_is_refused_with_advice(typed, advice):
    with pytest.raises(ParseError, match=f"(?m){advice}"):
        parse(typed)


@pytest.mark.parametrize(
    "setting", ["S=50,000", "S=52,500", "S=1,250,500", "S=1,500,2,500", "S=1,500, 2,500", "S=0,05", "S=2,5%"]
)
def test_a_setting_that_could_be_one_number_is_refused(setting):
    with pytest.raises(ParseError, match="could be one number or two"):
        parse_valuation(["S"], [setting])


@pytest.mark.parametrize(
    "values",
    [
        "70,80",
        "0,100",
        "60,65,100",
        "90,100,110",
        "90, 100",
        "65,100",
        "0.5,100",
        "3%,4%",
        "1000,2000",
        "1,2,3",
    ],
)
def test_a_plain_list_is_a_list(values):
    (numbers,) = parse_valuation(["x"], [f"x={values}"]).ranges.values()
    assert len(numbers) == values.count(",") + 1


@pytest.mark.parametrize(
    ("claim", "given", "note"),
    [
        ("Exp(t) > 0", [], "Exp is read as the built-in exp."),
        ("e^x > 0", [], "e is read as 2.71828"),
        ("e^x > 0", ["e > 1"], "e is an ordinary symbol"),
        ("e^x > 0", ["positive(e)"], "e is an ordinary symbol"),
        ("integral(e^t, t, e, r) > 0", [], "e is an ordinary symbol"),
        ("e^x > 0", ["x = e^t"], "e is read as 2.71828"),
        ("diff(e^x, e) > 0", [], "e is an ordinary symbol"),
        ("e^2 > 0", [], "e is an ordinary symbol"),
        ("E^x > 0", [], "E is an ordinary symbol"),
        ("PI > 3", [], "not 3.14159"),
        ("sum(1, k, 0, inf) > 0", [], "inf is read as oo"),
        ("integral(1 + inf, t, 0, inf) > 0", [], "inf is an ordinary symbol"),
        ("gamma(n + 1) = n*gamma(n)", [], "factorial(x - 1)"),
        ("C(n, 1) = n", [], "binomial(n, k)"),
        ("Var(X) >= 0", [], "no random variables"),
        ("int(x) <= x", [], "floor(x)"),
        ("Limit(t) > Exp(x, t)", [], "Exp is an arbitrary function here"),
        ("tan(x) > 0", ["positive(tan)"], "not the built-in tan"),
        ("diff(y, x) = 0", [], "does not depend on x"),
        ("dy/dx = 1", [], "diff(..., x)"),
        ("d/dx(x^2) = 2*x", [], "diff(..., x)"),
        ("sum(l_k, k, 1, n) > 0", [], "l(k)"),
        ("integral(lx, x, 0, 1) > 0", [], "l(x)"),
        ("(x + y)^2 = x^2 + 2*xy + y^2", [], "write x*y"),
        ("(1 + i)^1/12 > 1", [], "x^(1/n)"),
        ("3!=6", [], "space before the ="),
        ("q'(x) >= q(x)", [], "single-decrement"),
    ],
)
def test_writing_with_a_second_reading_gets_a_note(claim, given, note):
    assert any(note in found for found in notes(claim, *given))


@pytest.mark.parametrize(
    "claim", ["e(x) > beta*gamma", "x^2/2 > (x^1)/2 + x^(1)/2", "sign*mod > power", "x!=0", "sin(x) < tan(x)"]
)
def test_plain_writing_gets_no_note(claim):
    assert notes(claim) == []


@pytest.mark.parametrize("name", ["factorial", "tan", "Exp", "round", "gamma"])
def test_a_function_that_is_set_or_in_the_model_is_the_users_own(name):
    own = function(name)
    valuation = parse_valuation([f"{name}(x)"], [f"{name}(x)=2*x"])
    assert valuation.expressions == (own(x),) and valuation.scope.notes == []
    assert parse(f"{name}(x)", {name: own}) == own(x)


def test_a_constant_that_is_set_or_in_the_model_is_the_users_own():
    e, inf = symbol("e"), symbol("inf")
    assert parse_valuation(["e^x"], ["e=2"]).expressions == (e**x,)
    assert parse("integral(e^x, x, 0, inf)", {"e": e, "inf": inf}).free_symbols == {e, inf}


def test_a_list_of_zero_and_a_percentage_gets_a_note():
    valuation = parse_valuation(["i"], ["i=0,25%"])
    assert valuation.scope.notes == ["0,25% is read as two values; for one, write 0.25%."]


def test_a_quantity_says_how_many_arguments_it_takes():
    a = quantity("a", (x, n), x + n)
    assert parse("a(65,100)", {"a": a}) == a(65, 100)


@pytest.mark.parametrize(
    "typed", ["diff(diff(x^n, x), n)", "diff(f(x, y), x, y)", "diff(diff(f(x), x, 2), y)"]
)
def test_a_mixed_derivative_prints_as_one(typed):
    assert text(parse(typed)) == typed


@pytest.mark.parametrize(
    "formula",
    [
        Min(1, 12 / (m * n)),
        Max(m, 0) + Abs(n),
        Piecewise((1, m > 0), (Rational(1, 2), True)),
        forall(Abs(m) > n, (m, -1, 1)),
        function("f")(m * n).diff(m, 2) * (m * n) ** x,
    ],
    ids=text,
)
def test_a_declaration_does_not_simplify_a_formula_of_the_model(formula):
    scope = parse_problem("m > n", ["integer(m, n)", "positive(m, n)"], {"m": m, "n": n}).scope
    adopted = scope.adopt(formula)
    assert text(adopted) == text(formula)
    assert all(free.is_positive for free in adopted.free_symbols - {x})
