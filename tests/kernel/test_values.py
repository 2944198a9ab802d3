"""The kernel's own rules for sign and wholeness, and the operations that it carries out."""

import pytest
from sympy import Add, Float, Function, Mul, Pow, Rational, S, Symbol, exp, log, sqrt

from symbolic_pensions.kernel.declarations import declared_function, declared_variable
from symbolic_pensions.kernel.syntax import Kind
from symbolic_pensions.kernel.terms import Branch, Greater, Total, put
from symbolic_pensions.kernel.values import (
    Abs,
    Floor,
    Rejected,
    Variable,
    arbitrary,
    derived,
    is_whole,
    operate,
    signs,
)
from tests.kernel.oracle import close, defined, value
from tests.kernel.samples import HALF, sampled
from tests.kernel.support import ONE, ZERO, a, b, bent, context, dbent, dl, f, k, l, m, n, p, term, v, x, y

ANY = {-1, 0, 1}
TWO, HUGE = S(2), S(10**9)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        *((ZERO, {0}), (-HALF, {-1}), (S.Exp1, {1}), (exp(x), {1}), (log(p), ANY)),
        *((p + x**2, {1}), (x**2 + y**2, {0, 1}), (-p - x**2, {-1}), (p - x**2, ANY), (p + x, ANY)),
        *((-p * x**2, {-1, 0}), (p * x, ANY), (x**3, ANY), (x**-2, {1}), (1 / x, {-1, 1})),
        *(
            (sqrt(x), {0, 1}),
            (1 / sqrt(x), {1}),
            (p**x, {1}),
            (x**n, ANY),
            (l(x) ** y, ANY),
            ((-TWO) ** n, ANY),
        ),
        *((Abs(x), {0, 1}), (Abs(-p), {1}), (Floor(p), {0, 1}), (Floor(-p), ANY)),
        *((Branch(Greater(x), p, ZERO), {0, 1}), (Total.of(p, k, ONE, n), ANY)),
        *((l(x), {0, 1}), (dl(x), {-1, 0}), (derived(l, (2,))(x), ANY), (dbent(x), ANY)),
    ],
    ids=str,
)
def test_signs(source, expected):
    assert signs(source) == expected


@pytest.mark.parametrize(
    ("whole", "twin"),
    [
        (2 * m * n - 1, m * (2 * n + 2) / 6),
        (m + n, m + x),
        (n**2, 1 / n),
        (n**3, sqrt(n)),
        (2 ** Abs(n), 2**n),
        (m ** (n**2), m**p),
        (Floor(x), Floor(x) / 2),
        (Abs(n), Abs(x)),
        (Branch(Greater(x), m, n), Branch(Greater(x), m, HALF)),
        (Branch(Greater(x), m, n), Branch(Greater(x), HALF, n)),
        (arbitrary("count", whole=True)(n), f(n)),
        (arbitrary("count", whole=True)(n), derived(arbitrary("count", whole=True), (1,))(n)),
    ],
    ids=str,
)
def test_wholeness(whole, twin):
    assert is_whole(whole)
    assert not is_whole(twin)


@pytest.mark.parametrize(
    ("operation", "operands", "result"),
    [
        (Abs, [-p], p),
        (Abs, [x**2], x**2),
        (Abs, [dl(x)], -dl(x)),
        (Abs, [x], Abs(x)),
        (Pow, [p**x, y], p ** (x * y)),
        (Pow, [exp(x), y], exp(x * y)),
        (Pow, [x**m, n], x ** (m * n)),
        (Pow, [x**2, HALF], Pow(x**2, HALF, evaluate=False)),
        (Pow, [x**2, y], Pow(x**2, y, evaluate=False)),
        (Pow, [l(x) ** -y, -a], Pow(l(x) ** -y, -a, evaluate=False)),
        (Pow, [ONE, HUGE], ONE),
        (Pow, [Rational(21, 20), S(1200)], Rational(21**1200, 20**1200)),
    ],
    ids=lambda part: str(part)[:20],
)
def test_an_operation_is_simplified_only_where_that_is_always_right(operation, operands, result):
    assert operate(operation, *operands) == result


@pytest.mark.parametrize(
    ("operation", "operands"),
    [(Pow, [ZERO, -ONE]), (Pow, [-ONE, HALF]), (Pow, [S(-4), HALF]), (log, [ZERO]), (Pow, [ZERO, -x])],
    ids=str,
)
def test_what_is_not_a_real_number_is_rejected(operation, operands):
    with pytest.raises(Rejected, match="divides by zero, or is not real"):
        operate(operation, *operands)


TOO_LARGE = S(10**6)  # yet small enough that a test which fails comes to an end


@pytest.mark.parametrize(
    "work",
    [
        lambda: operate(Pow, Rational(21, 20), TOO_LARGE),
        lambda: operate(Pow, HALF, -TOO_LARGE),
        lambda: operate(Pow, 2 * x, TOO_LARGE),
        lambda: operate(Pow, sqrt(2), TOO_LARGE),
        lambda: operate(Pow, TWO**x, TOO_LARGE / x),
        lambda: operate(Pow, TWO**1000, S(1000)),
        lambda: operate(Pow, S(12), 1 - 1 / TOO_LARGE),
        lambda: operate(Pow, TWO**2000 + 1, HALF),
        lambda: term(Float("1e100000")),
        lambda: operate(exp, x + TOO_LARGE * log(2)),
        lambda: put(TWO**n, {n: TOO_LARGE}),
        lambda: context().normal(Pow(TWO**1000, n + 1000)),
    ],
)
def test_a_huge_power_is_not_worked_out(work):
    with pytest.raises(Rejected, match="too large"):
        work()


@pytest.mark.parametrize(
    ("words", "whole", "allowed"),
    [
        ({}, False, ANY),
        ({"nonnegative": True}, False, {0, 1}),
        ({"positive": False}, False, {-1, 0}),
        ({"zero": False}, False, {-1, 1}),
        ({"integer": True, "negative": True}, True, {-1}),
        ({"rational": True}, False, ANY),
        ({"even": True}, True, ANY),
        ({"prime": True}, True, {1}),
    ],
    ids=str,
)
def test_a_declaration_gives_wholeness_and_signs_and_nothing_else(words, whole, allowed):
    assert declared_variable(Symbol("z", **words)) == Variable("z", whole, frozenset(allowed))
    assert declared_function(Function("z", **words)) == arbitrary("z", whole, frozenset(allowed))


def test_a_life_table_is_never_negative_and_may_be_declared_positive():
    assert declared_function(Function("l", regularity=Kind.LIFE_TABLE)) == l
    assert signs(declared_function(Function("l", positive=True), Kind.LIFE_TABLE)(x)) == {1}


@pytest.mark.parametrize(
    ("words", "kind"), [({"negative": True}, Kind.LIFE_TABLE), ({"integer": True}, Kind.PIECEWISE)]
)
def test_a_kind_that_does_not_go_with_a_declaration_is_rejected(words, kind):
    with pytest.raises(Rejected, match=f"cannot be {kind} as it is declared"):
        declared_function(Function("z", **words), kind)


def test_a_variable_has_some_sign():
    with pytest.raises(Rejected, match="no number has such a sign"):
        Variable("z", signs=frozenset())


def test_an_opened_variable_is_not_read():
    with pytest.raises(Rejected, match="has escaped"):
        declared_variable(v)


def test_namesakes_with_other_declarations_are_different_things():
    assert len({x, Variable("x", whole=True), Variable("x", signs=frozenset({1})), Symbol("x")}) == 4
    assert len({bent(x), arbitrary("bent")(x), arbitrary("bent", regularity=Kind.PIECEWISE)(x)}) == 3


def shaped(sample, depth):
    """A term of the kernel, with no operation in it carried out."""

    def part():
        return shaped(sample, depth - 1)

    if not depth:
        return sample.pick(a, p, p, m, n, l(b), dl(a), sample.number, sample.number)
    return sample.pick(
        lambda: sample.pick(Add, Mul)(part(), part(), evaluate=False),
        lambda: Pow(part(), sample.pick(m, n, b, sample.number, sample.number), evaluate=False),
        lambda: sample.pick(Abs, Floor)(part()),
        lambda: Branch(Greater(a), part(), part()),
    )


@sampled(150)
def test_signs_and_wholeness_against_numbers(sample):
    source = shaped(sample, sample.pick(1, 2, 2, 3))
    if not defined(source, sample.point):
        return False
    number = value(source, sample.point)
    assert (number > 0) - (number < 0) in signs(source)
    assert not is_whole(source) or number == round(number)
    return is_whole(source) or signs(source) != ANY


@sampled(100)
def test_operate_against_numbers(sample):
    inner = Pow(shaped(sample, 0), sample.pick(m, b, sample.number), evaluate=False)
    outer = sample.pick(n, a, sample.number)
    source = sample.pick(Abs(inner), Pow(inner, outer, evaluate=False))
    if not defined(source, sample.point):
        return False
    result = operate(source.func, *source.args)
    assert close(value(result, sample.point), value(source, sample.point))
    return result != source
