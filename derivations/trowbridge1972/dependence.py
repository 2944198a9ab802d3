"""What f does and does not depend on."""

from typing import Any

from sympy import And, Basic, Eq, Lambda, Piecewise, Sum

from symbolic_pensions import Section, chain, forall, function, part, quantity, step, substitute, symbol
from symbolic_pensions.actuarial.discrete.ages import j, k, n, r, x, y, z
from symbolic_pensions.actuarial.discrete.interest import i
from symbolic_pensions.actuarial.discrete.survival import l, lT, npm, npT, pm, pT
from symbolic_pensions.actuarial.discrete.vesting import F, abar, f, f_A, f_delayed, qws, u, vested_fraction

from .assumptions import ages, interest, not_yet_vested, past_vesting_age
from .formula import accrued, accrued_sum, delayed, gain, simplified

section = Section(
    "What the cost depends on",
    "A star marks a second basis, with its own interest, annuity, life table, service table and attained "
    "age. The plan is the same on both.",
)

i_star = symbol("i_star", "i^{*}")
x_star = symbol("x_star", "x^{*}", integer=True)
l_star = function("l_star", "l^{*}_{#1}", positive=True)
lT_star = function("lT_star", "l^{(T)*}_{#1}", positive=True)
abar_star = function("abar_star", r"\bar{a}^{*}_{#1}", positive=True)
second_basis = {i: i_star, x: x_star, l: l_star, lT: lT_star, abar: abar_star}

_tables = {l: l_star, lT: lT_star}
pm_star = quantity("pm_star", x, substitute(pm(x), _tables), "p^{(m)*}_{#1}")
pT_star = quantity("pT_star", x, substitute(pT(x), _tables), "p^{(T)*}_{#1}")
npm_star = quantity("npm_star", (x, n), substitute(npm(x, n), _tables), "{}_{#2}p^{(m)*}_{#1}")
npT_star = quantity("npT_star", (x, n), substitute(npT(x, n), _tables), "{}_{#2}p^{(T)*}_{#1}")
qws_star = quantity("qws_star", x, substitute(qws(x), _tables), "q^{(ws)*}_{#1}")
f_star = quantity("f_star", (), substitute(f, second_basis), "f^{*}", "relative cost on the second basis")


def while_vested(fact: Basic) -> Basic:
    return forall(fact, (k, z, r - 1))


def changed_before_z(table: Any) -> Lambda:
    """For spot checks: another table, with the same yearly chances from z on."""
    return Lambda(k, Piecewise((2 * table(k), k >= z), (3 * table(k), True)))


same_mortality = while_vested(Eq(pm_star(k), pm(k)))
same_service = while_vested(Eq(pT_star(k), pT(k)))
withdrawals = while_vested(qws(k) >= 0)
fractions_not_negative = while_vested(vested_fraction(k, y) >= 0)
fractions_at_most_one = while_vested(vested_fraction(k, y) <= 1)

sum_star = Sum(
    vested_fraction(k, y) * qws_star(k) * npm_star(k + 1, r - k - 1) / npT_star(k, r - k), (k, z, r - 1)
)


def _back_from_retirement(fact: Basic, yearly: Basic) -> Any:
    claim = forall(fact, (k, z, r))
    return part(claim, given=[yearly], proof=step(claim, ("by induction, a year at a time back from {}", r)))


survival = section.theorem(
    "survival",
    "Yearly chances fix the chance of reaching retirement",
    [
        _back_from_retirement(Eq(npm_star(k, r - k), npm(k, r - k)), same_mortality),
        _back_from_retirement(Eq(npT_star(k, r - k), npT(k, r - k)), same_service),
        _back_from_retirement(npT_star(k, r - k) <= npT(k, r - k), while_vested(pT_star(k) <= pT(k))),
    ],
)
independence = section.theorem(
    "independence",
    "Independence",
    Eq(f_star, f),
    given=[interest, i_star > -1, ages, same_mortality, same_service],
    says=(
        "Two bases give the same cost if their yearly chances agree from {} to {}. Interest, the attained "
        "age, withdrawal before {} and mortality outside that range may all differ.",
        *(z, r, z),
    ),
    hints={x_star: [26, 31], l_star: changed_before_z(l), lT_star: changed_before_z(lT)},
    proof=chain(f_star)
    .equals(sum_star, using=[simplified.at(second_basis)])
    .equals(F(z).definition, "term by term", using=[survival[0], survival[1]])
    .equals(f, using=[simplified]),
)

multiple = symbol("multiple", r"\lambda")
scaled = part(
    f_star >= multiple * f,
    given=[multiple >= 1, while_vested(Eq(qws_star(k), multiple * qws(k)))],
    proof=[
        step(while_vested(pT_star(k) <= pT(k)), "more members withdraw"),
        chain(f_star)
        .equals(sum_star, using=[simplified.at(second_basis)])
        .at_least(multiple * F(z).definition, "term by term", using=[survival[0], survival[2]])
        .equals(multiple * f, using=[simplified]),
    ],
)
more_than_proportional = section.theorem(
    "more-than-proportional",
    "Withdrawals count more than in proportion",
    [
        scaled,
        part(
            f_star >= 2 * f,
            given=[while_vested(Eq(qws_star(k), 2 * qws(k)))],
            proof=step(f_star >= 2 * f, ("put {}", Eq(multiple, 2)), using=[scaled.at({multiple: 2})]),
        ),
    ],
    given=[interest, i_star > -1, ages, same_mortality, withdrawals, fractions_not_negative],
    says="Raising every chance of withdrawal also leaves fewer members to retire, so doubling them all at "
    "least doubles the cost. The paper takes the signs for granted.",
)

_shortfall = Sum((1 - vested_fraction(k, y)) * qws(k) * gain, (k, z, r - 1))
accrued_exceeds = section.theorem(
    "accrued-exceeds",
    "The accrued benefit method shows a higher cost",
    [
        part(
            f_A >= f,
            proof=chain(f_A)
            .equals(accrued_sum, using=[accrued[1]])
            .at_least(F(z).definition, "no fraction exceeds 1")
            .equals(f, using=[simplified]),
        ),
        part(
            f_A > f,
            given=[And(z <= j, j < r), vested_fraction(j, y) < 1, qws(j) > 0],
            says="It is strictly higher if some fraction is below 1 at an age with withdrawals.",
            proof=chain(f_A - f)
            .equals(_shortfall, using=[accrued[1], simplified])
            .greater_than(0, ("no term is negative, and that for {} is positive", j)),
        ),
    ],
    given=[interest, ages, withdrawals, fractions_at_most_one],
)
section.difference(
    "accrued-exceeds-transcribed",
    "The accrued benefit cost is not always higher",
    f_A > f,
    given=[interest, ages, not_yet_vested, withdrawals, fractions_at_most_one],
    says=(
        "Our copy infers a strict inequality from the fractions being at most 1. {} has what is needed.",
        accrued_exceeds,
    ),
)

delay_reduces = section.theorem(
    "delay-reduces",
    "Delay lowers the cost",
    f_delayed(x) <= F(z),
    given=[interest, past_vesting_age, withdrawals, fractions_not_negative],
    says=("Formula {} is at most formula {}, as it lacks those who left before.", delayed, simplified),
    proof=chain(f_delayed(x))
    .equals(F(x), using=[delayed])
    .equals(F(z) - Sum(F(u).definition.function, (k, z, x - 1)), "split the sum")
    .at_most(F(z), "no term is negative"),
)
