"""Trowbridge's discussion and the reply: the same family, described by its contributions."""

from sympy import Derivative, Eq, Integral

from symbolic_pensions import Section, chain, part
from symbolic_pensions.actuarial.continuous.accrual import fully_accrued, m, no_masses
from symbolic_pensions.actuarial.continuous.densities import funding_density as n
from symbolic_pensions.actuarial.continuous.life import D, N, T, life_annuity
from symbolic_pensions.actuarial.continuous.methods import unit_credit
from symbolic_pensions.actuarial.continuous.plan import a, ages, delta, l, mu, r, x, y
from symbolic_pensions.actuarial.continuous.stationary import retired_fund, ultimate_cost, ultimate_fund

from .equilibrium import equilibrium, finite, has_value
from .family import level_cost_density

section = Section(
    "Trowbridge's funding density",
    "Trowbridge describes a method by what is contributed at each age, where the paper uses what is bought.",
)

dual = section.definition("dual", "Pension funding density", n(x))

discounted = part(
    Eq(n(x), m(x) * D(r) / D(x)),
    proof=chain(n(x)).equals(m(x) * D(r) / D(x), "the annuity at retirement cancels"),
)
accumulated = Integral(n(x) * D(x) / D(r), (x, a, r))
section.theorem(
    "funding-density",
    "The funding density and its normalisation",
    [
        discounted,
        part(
            Eq(accumulated, 1),
            given=[fully_accrued, no_masses],
            says="The contributions accumulate to 1 at retirement.",
            proof=chain(accumulated)
            .equals(Integral(m(x), (x, a, r)), ("by {}", discounted))
            .equals(1, "the whole pension is bought"),
        ),
        part(
            Eq(n(x), D(r) / (N(a) - N(r))),
            given=[ages, Eq(m(x), level_cost_density)],
            says="Under the entry age method it is level.",
            proof=chain(n(x)).equals(D(r) / (N(a) - N(r)), ("by {}", discounted), using=discounted),
        ),
        part(
            Eq(n(x), D(r) / ((r - a) * D(x))),
            given=[ages, Eq(m(x), unit_credit.density)],
            says="Under unit credit it is not.",
            proof=chain(n(x)).equals(D(r) / ((r - a) * D(x)), ("by {}", discounted), using=discounted),
        ),
    ],
    given=has_value,
)

contributions = life_annuity(r) * Integral(l(x) * n(x), (x, a, r))
past_contributions = Integral(n(y) * D(y) / D(x), (y, a, x))
fund = retired_fund + life_annuity(r) * Integral(l(x) * past_contributions, (x, a, r))

section.theorem(
    "funding-density-equilibrium",
    "Equilibrium in terms of the funding density",
    Eq(contributions + delta * fund, T(r)),
    given=[fully_accrued, no_masses, has_value, finite],
    proof=[
        chain(contributions).equals(ultimate_cost, ("by {}", dual)),
        chain(fund).equals(ultimate_fund, ("by {}", discounted)),
        chain(ultimate_cost + delta * ultimate_fund).equals(
            T(r), ("by {}", equilibrium[0]), using=equilibrium[0]
        ),
    ],
)

force = mu(x) + delta
n_slope = D(r) / D(x) * (m(x).diff(x) + m(x) * force)
m_slope = D(x) / D(r) * (Derivative(n(x), x) - n(x) * force)
usual = [m(x) > 0, force > 0]

section.theorem(
    "funding-density-slopes",
    "Slopes of the two densities",
    [
        first := part(
            Eq(Derivative(n(x), x), n_slope),
            proof=chain(Derivative(n(x), x))
            .equals(Derivative(m(x) * D(r) / D(x), x), ("by {}", discounted))
            .equals(n_slope, "product rule"),
        ),
        second := part(
            Eq(m(x).diff(x), m_slope),
            proof=chain(m(x).diff(x)).equals(m_slope, ("rearrange {}", first), using=first),
        ),
        part(
            Derivative(n(x), x) > 0,
            given=[usual, m(x).diff(x) >= 0],
            says="A level or rising purchase needs a rising contribution.",
            proof=chain(Derivative(n(x), x))
            .equals(n_slope, ("by {}", first), using=first)
            .greater_than(0, "the second term is positive"),
        ),
        part(
            m(x).diff(x) < 0,
            given=[usual, Derivative(n(x), x) <= 0],
            says="A level or falling contribution makes a falling purchase.",
            proof=chain(m(x).diff(x))
            .equals(m_slope, ("by {}", second), using=second)
            .less_than(0, "the second term is negative"),
        ),
    ],
    given=has_value,
    says=("The reply leaves unstated that the last two need {}.", force > 0),
)
