"""Seeded properties: what is printed reads back, and any text gets an answer or a clean error."""

from contextlib import suppress

import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from symbolic_pensions import converges, forall, function, symbol
from symbolic_pensions.parser import ParseError, parse, parse_problem
from symbolic_pensions.parser.reader import BUILT_INS
from symbolic_pensions.parser.settings import parse_valuation
from symbolic_pensions.render.text import text

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=150)

x, y, delta, E = map(symbol, ["x", "y", "delta", "E"])
k, n = symbol("k", integer=True), symbol("n", integer=True)
f, S = function("f"), function("S")
NAMES = {"k": k, "n": n}


def formulas(inner):
    def built(make, count=1):
        return st.builds(make, *[inner] * count)

    return st.one_of(
        built(lambda a, b: a + b, 2),
        built(lambda a, b: a - b, 2),
        built(lambda a, b: a * b, 2),
        built(lambda a, b: a / (b if b != 0 else y), 2),
        st.builds(lambda a, b: (a + y) ** b, inner, st.sampled_from([2, -2, x, -x, x + 1, sympy.S(-1) / 2])),
        built(lambda a: sympy.exp(x * S(a))),
        built(lambda a: sympy.log(f(a))),
        built(lambda a: sympy.Max(f(a), 0)),
        built(lambda a: abs(f(a))),
        built(lambda a: sympy.Subs(f(y).diff(y), y, S(a) + 1)),
        built(lambda a: sympy.Derivative(S(a + x), x, 2)),
        built(lambda a, b: sympy.Integral(f(a), (y, b.subs(y, x), sympy.oo)), 2),
        built(lambda a: sympy.Sum(f(a * k), (k, 0, n - 1))),
        built(lambda a: sympy.Product(f(a + k), (k, 1, n))),
        st.builds(lambda a, side: sympy.Limit(f(a), x, 0, side), inner, st.sampled_from(["+", "-", "+-"])),
    )


NUMBERS = st.fractions(-9, 9, max_denominator=20).map(sympy.Rational)
EXPRESSIONS = st.recursive(st.sampled_from([x, y, delta, E]) | NUMBERS, formulas, max_leaves=5).filter(
    lambda expr: not expr.has(sympy.zoo, sympy.nan, sympy.I)
)
RELATIONS = st.builds(
    lambda kind, a, b: kind(f(a), b, evaluate=False),
    st.sampled_from([sympy.Eq, sympy.Ne, sympy.Lt, sympy.Le, sympy.Gt, sympy.Ge]),
    EXPRESSIONS,
    EXPRESSIONS,
)
CLAIMS = st.one_of(
    RELATIONS,
    st.builds(lambda a, b: (a | (x > 0)) & b, RELATIONS, RELATIONS),
    st.builds(lambda a: forall(a, (x, 0, y)), RELATIONS),
    st.builds(lambda a, b: sympy.Piecewise((a, x < 1), (b, True)), EXPRESSIONS, EXPRESSIONS),
    st.builds(lambda a: converges(sympy.Integral(f(a), (x, 0, sympy.oo)), y), EXPRESSIONS),
)


def canonical(expr):
    """sympy's own form, with products multiplied out, since -(x + y)/2 has several."""
    if not expr.args:
        return expr
    args = map(canonical, expr.args)
    if isinstance(expr, sympy.Subs):
        return sympy.Subs(*args)
    built = expr.func(*args, evaluate=False) if expr.is_Relational else expr.func(*args)
    return sympy.expand(built, deep=False, log=False) if built.is_Mul or built.is_Pow else built


@seeded
@given(EXPRESSIONS | CLAIMS)
def test_a_printed_formula_reads_back(formula):
    assert canonical(parse(text(formula), NAMES)) == canonical(formula)


def arithmetic(inner):
    return st.one_of(
        st.builds("{}{}{}".format, inner, st.sampled_from("+-*/"), inner),
        st.builds("({})^{}".format, inner, st.sampled_from(["2", "-1", "-2", "0", "1"])),
        st.builds(str.format, st.sampled_from(["({})", "-{}", "abs({})"]), inner),
    )


ARITHMETIC = st.recursive(st.sampled_from(["x", "y", "1", "2", "0.5", "3%"]), arithmetic, max_leaves=8)


def value_at(expr, point):
    """The exact value, or nan if any part divides by zero."""
    parts = [value_at(arg, point) for arg in expr.args]
    value = expr.func(*parts) if parts else point.get(expr, expr)
    return value if all(part.is_Rational for part in (value, *parts)) else sympy.nan


@settings(seeded, max_examples=400)
@given(ARITHMETIC)
def test_the_reading_that_is_shown_has_the_values_and_the_poles_of_what_was_typed(typed):
    try:
        read = parse(typed)
    except ParseError as error:
        assert "division by zero" in str(error)
        return
    shown = parse(text(read))
    for values in [(7, -3), (0, 5), (5, 0), (1, 1)]:
        point = dict(zip((x, y), map(sympy.Integer, values), strict=True))
        assert value_at(shown, point) == value_at(read, point)


WORDS = [*BUILT_INS, "integer", "x", "f", "δ", "oo", "left", "and", "or", "step", "0", "2", "1e9", "5%", "²"]
SOUP = st.lists(st.sampled_from([*WORDS, *"+-*/^()[],'=<≥ ", "..", "!="]), max_size=12).map("".join)
WELL_FORMED = st.recursive(
    st.sampled_from(["x", "k", "f(x)", "f'(k)", "0", "1", "-2", "0.5", "999", "oo", "left", "x < 1"]),
    lambda inner: (
        st.builds("({}){}({})".format, inner, st.sampled_from([*"+-*/^=<", "and", "or"]), inner)
        | st.builds(
            "{}({})".format,
            st.sampled_from([*BUILT_INS, "f", "positive"]),
            st.lists(inner, min_size=1, max_size=4).map(",".join),
        )
        | st.builds("{}({}, k, {}, {})".format, st.sampled_from(["sum", "integral", "forall"]), *[inner] * 3)
        | st.builds("{}({}, x, {})".format, st.sampled_from(["limit", "at", "diff"]), inner, inner)
    ),
    max_leaves=8,
)


@settings(seeded, max_examples=800)
@given(st.text(max_size=30) | SOUP | WELL_FORMED)
def test_any_text_is_read_or_refused_cleanly(typed):
    with suppress(ParseError):
        assert text(parse(typed))
    with suppress(ParseError):
        assert parse_problem("f(x) > 0", [typed]).claim.is_Relational
    with suppress(ParseError):
        assert parse_valuation(["x"], [f"x={typed}"]).expressions
