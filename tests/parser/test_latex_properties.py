"""Seeded properties of the LaTeX reader."""
# ruff: noqa: E501, SIM905

import random
from contextlib import suppress

import pytest
from sympy import Integral, Rational, Sum, exp, log, oo

from symbolic_pensions import latex, read_latex, symbol
from symbolic_pensions.actuarial import standard as st
from symbolic_pensions.parser import ParseError

x, y, n, m, u, t, j, s = map(symbol, "xynmutjs")
k = symbol("k", integer=True)
TIMINGS = ["due", "immediate", "continuous"]


def some(rng, **choices):
    return {keyword: rng.choice(values) for keyword, values in choices.items() if rng.random() < 0.3}


def a_symbol(rng, time):
    age = rng.choice([x, x, y, 65, x + 1, x + time])
    term = rng.choice([n, 10, n - 1, time])
    groups = [st.joint(age, y + 2), st.last_survivor(x, y), st.select(x), st.select(40, 2)]
    life = rng.choice([age, age, age, rng.choice(groups)])
    paid = some(
        rng, deferral=[u, 5], payments_per_year=[m, 12], growth=["increasing", "decreasing"], rate=[j]
    )
    for_life = paid | some(rng, term=[term], moment=[2])
    benefit = st.insurance(
        age, **rng.choice([{}, {"term": n}, {"term": n, "endowment": True}, {"timing": "continuous"}])
    )
    paying = some(rng, premium_term=[5], payments_per_year=[m], timing=["continuous"])
    makers = [
        lambda: st.annuity(life, timing=rng.choice(TIMINGS), **for_life),
        lambda: st.annuity(st.reversionary(x, y), timing=rng.choice(TIMINGS)),
        lambda: st.annuity(life, guarantee=term),
        lambda: st.annuity_certain(term, timing=rng.choice(TIMINGS), **paid),
        lambda: st.accumulation(
            term, timing=rng.choice(TIMINGS), **some(rng, rate=[j], growth=["increasing"])
        ),
        lambda: st.life_accumulation(age, term),
        lambda: st.insurance(life, timing=rng.choice(TIMINGS[1:]), endowment=rng.random() < 0.3, **for_life),
        lambda: st.insurance(st.contingent(x, y, rng.choice([1, 2])), **some(rng, term=[term])),
        lambda: st.pure_endowment(life, term, **some(rng, moment=[2], rate=[j])),
        lambda: st.premium(benefit, **paying),
        lambda: st.reserve(benefit, rng.choice([3, time]), **paying),
        lambda: st.survival(life, **some(rng, term=[term])),
        lambda: st.failure(life, **some(rng, term=[term], deferral=[u])),
        lambda: st.failure(rng.choice([st.decrement, st.single_decrement])(age, rng.choice([1, "w"])), term),
        lambda: rng.choice([st.lives, st.force, st.deaths, st.years_lived, st.central_rate])(age),
        lambda: rng.choice([st.survival_function, st.distribution, st.density])(age, time),
        lambda: st.life_expectancy(life, complete=rng.random() < 0.5, **some(rng, term=[term])),
        lambda: st.commutation(rng.choice("DNSCMR"), age, continuous=rng.random() < 0.2),
        lambda: rng.choice([st.nominal_interest, st.nominal_discount, st.alpha, st.beta])(rng.choice([m, 4])),
        lambda: rng.choice([st.expectation, st.variance])(
            st.v ** rng.choice([st.future_lifetime, st.curtate_lifetime])(x)
        ),
        lambda: st.probability(st.future_lifetime(x) > n),
        lambda: rng.choice([st.i, st.v, st.d, st.delta, st.v**term]),
    ]
    while True:
        with suppress(ValueError):  # Some combinations of keywords have no meaning.
            return rng.choice(makers)()


def an_expression(rng, depth=2, time=t):
    if depth == 0:
        return a_symbol(rng, time)

    def part(time=time):
        return an_expression(rng, rng.randrange(depth), time)

    makers = [
        lambda: part() + part(),
        lambda: 1 - Rational(3, 2) * part(),
        lambda: part() * part(),
        lambda: part() * part() / part(),
        lambda: part() ** 2,
        lambda: rng.choice([exp, log])(part()),
        lambda: Sum(k * part(k), (k, 0, rng.choice([9, oo]))) if time is t else part(),
        lambda: Integral(s * part(s), (s, 0, n)) if time is t else part(),
    ]
    return rng.choice(makers)()


def worked(formula):
    """With sympy's own arithmetic done, which the reader leaves undone."""
    return formula.func(*map(worked, formula.args)) if formula.args else formula


@pytest.mark.parametrize("seed", range(6))
def test_what_is_printed_is_read_back(seed):
    rng = random.Random(seed)
    for _ in range(25):
        expression = an_expression(rng)
        for plain in (False, True):
            printed = latex(expression, plain=plain)
            assert worked(read_latex(printed)) == worked(expression), printed


PIECES = r"""
    a A x y n t k i d v e p q l P V E T K I D S 1 2 10 0.5 5\% + - = < , . : ; | ( ) [ ] { } { } _ ^ _ ^ ' ! / & \\ ~ $
    % # @ * \, \quad \frac \sqrt \sum \int \lim \prod \ddot \bar \overline \angl \overset \mu \delta \infty \dots \to \le
    \in \ln \min \Pr \text \left \right \ax \Ax* \px \actsymb \term \cdot \begin{cases} \end{cases} \over \{ \} é ä ² ₓ ∞ \
    a_x {}_tp_x \ddot{a}_{x:\angln} ^{(m)} _{k=0}^n dt \frac{d}{dt} \text{for} \iff \partial \mathbb \underbrace \color
""".split()
WHOLE = [
    r"\ddot a _ { x : \angl n } ^ { ( m ) } = \sum _ { k = 0 } ^ { n } v ^ k { } _ { k | } q _ x , \quad n \ge 1",
    r"\frac { d } { d t } { } _ t \bar V ( \bar A _ x ) = \int _ 0 ^ n \mu _ { [ x ] + s } d s + [ t ] _ 0 ^ 1",
    r"E [ v ^ { T _ x } | T _ x < n ] = 1 + v + v ^ 2 + \dots + v ^ n + \lim _ { h \to 0 ^ + } \ln h",
    r"( I A ) ^ 1 _ { x y : \overline { n | } } = \begin{cases} 1 & k = 0 , 1 , \dots \\ 0 & k < 0 \end{cases}",
]


def arbitrary_text(rng):
    """Pieces of TeX at random, or a good formula with a few pieces changed."""
    if rng.random() < 0.3:
        return " "[: rng.randrange(2)].join(rng.choices(PIECES, k=rng.randint(0, 8)))
    pieces = rng.choice(WHOLE).split()
    for _ in range(rng.randint(1, 2)):
        at = rng.randrange(len(pieces))
        pieces[at : at + rng.randrange(2)] = rng.choices(PIECES, k=rng.randrange(2))
    return " ".join(pieces)


@pytest.mark.parametrize("seed", range(3))
def test_any_text_gives_a_formula_or_an_error_at_a_column(seed):
    rng, outcomes = random.Random(seed), set()
    for _ in range(250):
        typed = arbitrary_text(rng)
        try:
            outcomes.add(bool(latex(read_latex(typed))))
        except ParseError as error:
            assert 1 <= error.column <= len(typed) + 1, typed
            outcomes.add(False)
    assert outcomes == {True, False}


@pytest.mark.parametrize("formula", WHOLE)
def test_an_unknown_command_is_refused_wherever_it_stands(formula):
    pieces = formula.split()
    read_latex(formula)
    for at in range(len(pieces) + 1):
        with pytest.raises(ParseError):
            read_latex(" ".join([*pieces[:at], r"\unknown", *pieces[at:]]))
