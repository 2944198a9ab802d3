import pytest
from sympy import Integral

from symbolic_pensions import (
    constant_force,
    forall,
    function,
    latex,
    quantity,
    smooth_at,
    symbol,
    unfold,
    uniform_deaths,
)
from symbolic_pensions.kernel.syntax import kind_of
from symbolic_pensions.parser import ParseError, parse, parse_problem
from symbolic_pensions.parser.model import Model
from symbolic_pensions.parser.remarks import kinds_of_names
from symbolic_pensions.parser.settings import parse_valuation
from symbolic_pensions.render.text import text

t, x = symbol("t"), symbol("x")
table = function("l", kind="life_table")
l, g = function("l", "l_{#1}", "survivors", positive=True), function("g")
e = quantity("e", x, Integral(l(x + t), (t, 0, 1)) / l(x))
G = quantity("G", x, g(x, t))
NAMES = Model({"e": e, "G": G, "S": function("S", kind="life_table")}).names


@pytest.mark.parametrize(
    ("given", "heading"),
    [
        ([], "smooth functions"),
        (["positive(f)"], "smooth positive functions"),
        (["piecewise(f)"], "piecewise smooth functions"),
        (["continuous(f) and nonnegative(f)"], "continuous nonnegative functions"),
        (["life_table(f)"], "life tables"),
        (["positive(f)", "life_table(f)"], "positive life tables"),
        (["piecewise(f)", "continuous(f)"], "continuous functions"),
        (["life_table(f)", "piecewise(f)"], "life tables"),
        (["uniform_deaths(f)"], "life tables"),
        (["constant_force(f)", "positive(f)"], "positive life tables"),
        (["uniform_deaths(f)", "continuous(f)"], "continuous functions"),
        (["smooth_at(f, 1)"], "smooth functions"),
    ],
)
def test_the_kind_of_a_function_is_declared_and_reported(given, heading):
    assert kinds_of_names(parse_problem("f(1) > 0", given).scope) == {heading: ["f"]}


def test_a_typed_kind_is_the_one_that_python_gives():
    problem = parse_problem("l(x) > m(x) + h(x)", ["life_table(l)", "piecewise(m, h)", "uniform_deaths(l)"])
    assert problem.claim.lhs == table(x)
    assert problem.claim.rhs.args == tuple(function(name, kind="piecewise")(x) for name in "mh")
    assert problem.given == (uniform_deaths(table),)


@pytest.mark.parametrize("fact", ["life_table(l)", "uniform_deaths(l)"])
def test_a_kind_reaches_inside_a_model(fact):
    problem = parse_problem("e(x) > l(x)", [fact], NAMES)
    retyped = problem.claim.rhs.func
    assert kind_of(retyped) == "life_table" and retyped(x).is_positive and retyped.meaning == "survivors"
    for formula in (unfold(problem.claim.lhs), problem.scope.adopt(forall(l(x) < 2, (x, 0, 1)))):
        assert formula.has(retyped) and not formula.has(l)


def test_a_kind_given_to_a_hidden_function_is_reported_and_leaves_the_quantity_as_typed():
    problem = parse_problem("e(x) > 0", ["life_table(l)"], NAMES)
    assert text(problem.claim) == "e(x) > 0"
    assert kinds_of_names(problem.scope)["positive life tables"] == ["l"]


def test_a_life_table_of_a_model_stays_one():
    assert kind_of(parse_problem("S(x) > 0", ["continuous(S)"], NAMES).claim.lhs.func) == "life_table"


@pytest.mark.parametrize(
    ("claim", "given", "message"),
    [
        ("y > 0", ["continuous(y)"], "y is used as a number"),
        ("y > 0", ["uniform_deaths(y)"], "y is used as a number"),
        ("y > 0", ["smooth_at(y, 1)"], "y is a number"),
        ("x > 0", ["piecewise(x)"], "x is a number in the model"),
        ("f(x, y) > 0", ["piecewise(f)"], "f has 2 arguments"),
        ("f(x, y) > 0", ["smooth_at(f, 0)"], "takes 2 arguments"),
        ("G(x) > 0", ["piecewise(g)"], "g has 2 arguments"),
        ("e(x) > 0", ["continuous(e)"], "e has a definition"),
        ("e(x) > 0", ["smooth_at(e, 0)"], "e has a definition"),
        ("x > 0", ["smooth_at(abs, 0)"], "abs has a definition"),
        ("f(x) > 0", ["piecewise(f)", "integer(f)"], "declared integer"),
        ("f(x) > 0", ["life_table(h)"], "h is declared, but not used"),
        ("f(x) > 0", ["life_table(f(x))"], "bare names"),
        ("f(x) > 0", ["uniform_deaths(f(x))"], r"write uniform_deaths\(l\)"),
        ("f(x) > 0", ["constant_force(0.02)"], r"write constant_force\(l\)"),
        ("f(x) > 0", ["smooth_at(f)"], r"write smooth_at\(f, point\)"),
        ("continuous(f)", [], "--given of its own"),
    ],
)
def test_a_bad_kind_or_fact_is_refused(claim, given, message):
    with pytest.raises(ParseError, match=message):
        parse_problem(claim, given, {**NAMES, "x": x})


@pytest.mark.parametrize("name", ["continuous", "piecewise", "life_table", "constant_force", "smooth_at"])
def test_inside_an_expression_the_words_are_ordinary_names(name):
    own = function(name)(x)
    assert parse_problem("x > 0", [f"{name}(x) > 0"]).given == (own > 0,)
    assert parse_valuation([f"{name}(x)"]).expressions == (own,)


@pytest.mark.parametrize(
    ("fact", "typed", "words"),
    [
        (uniform_deaths(table), "uniform_deaths(l)", "has uniform deaths"),
        (constant_force(table), "constant_force(l)", "has a constant force"),
        (smooth_at(table, x + 1), "smooth_at(l, x + 1)", r"l(y)\ \text{is smooth at } y = x + 1"),
        (forall(smooth_at(table, t), (t, 0, 1)), "forall(smooth_at(l, t), t, 0, 1)", "is smooth at"),
    ],
)
def test_a_named_fact_prints_and_reads_back(fact, typed, words):
    assert text(fact) == typed
    assert text(parse(typed, {"l": table})) == typed
    assert words in latex(fact) and "xi" not in latex(fact)
