"""Section II: the normal cost and the fund of a stationary population, and how they balance."""

from sympy import Derivative, Eq, Integral, Limit, oo

from symbolic_pensions import Section, chain, converges, part, step
from symbolic_pensions.actuarial.continuous.accrual import M, fully_accrued, m_a, m_r, over_accrual
from symbolic_pensions.actuarial.continuous.life import (
    D,
    N,
    T,
    deferred_annuity,
    life_annuity,
    temporary_annuity,
)
from symbolic_pensions.actuarial.continuous.methods import initial, terminal
from symbolic_pensions.actuarial.continuous.plan import a, delta, l, r, x
from symbolic_pensions.actuarial.continuous.stationary import (
    active_fund,
    retired_fund,
    ultimate_cost,
    ultimate_fund,
)

section = Section("The stationary population")

has_value = converges(life_annuity(r))
finite = (converges(T(r)), converges(retired_fund), Eq(Limit(l(x) * life_annuity(x), x, oo), 0))

section.definition(
    "accrual",
    "Cumulative purchase",
    M(x),
    says=(
        "Beside the density, a share {} of the pension may be bought at entry and a share {} at retirement.",
        *(m_a, m_r),
    ),
)
section.definition(
    "annuities", "Annuities", [D(x), N(x), T(x), life_annuity(x), temporary_annuity(x), deferred_annuity(x)]
)
costs = section.definition(
    "cost-and-fund", "Normal cost and fund", [ultimate_cost, active_fund, retired_fund, ultimate_fund]
)

endowments = l(x) * D(r) / D(x)
accrued_endowments = Integral(endowments * M(x), (x, a, r))

active = section.theorem(
    "active-equilibrium",
    "Equilibrium of the active members",
    Eq(over_accrual(endowments) + delta * accrued_endowments, l(r)),
    given=fully_accrued,
    says="For each 1 that is due on retirement, normal cost and interest just pay for those who retire.",
    proof=chain(over_accrual(endowments))
    .equals(l(r) - Integral(M(x) * Derivative(endowments, x), (x, a, r)), "by parts")
    .equals(l(r) - delta * accrued_endowments, "only the discount varies with age"),
)

retired = section.theorem(
    "retired-equilibrium",
    "Equilibrium of the retired members",
    Eq(l(r) * life_annuity(r) + delta * retired_fund, T(r)),
    given=[has_value, finite],
    says="The value of new pensions and interest on the old ones just pay the pensions.",
    proof=chain(delta * retired_fund - T(r))
    .equals(Integral(Derivative(l(x) * life_annuity(x), x), (x, r, oo)), "Leibniz's rule")
    .equals(-l(r) * life_annuity(r), "nothing is left at the highest ages"),
)

any_method = part(
    Eq(ultimate_cost + delta * ultimate_fund, T(r)),
    given=fully_accrued,
    proof=chain(ultimate_cost + delta * ultimate_fund)
    .equals(
        life_annuity(r) * (over_accrual(endowments) + delta * accrued_endowments) + delta * retired_fund,
        ("by {}", costs),
    )
    .equals(l(r) * life_annuity(r) + delta * retired_fund, ("by {}", active), using=active)
    .equals(T(r), ("by {}", retired), using=retired),
)
initial_fund = retired_fund + Integral(l(x) * deferred_annuity(x), (x, a, r))
under_initial = Eq(l(a) * deferred_annuity(a) + delta * initial_fund, T(r))
under_terminal = Eq(l(r) * life_annuity(r) + delta * retired_fund, T(r))
equilibrium = section.theorem(
    "equilibrium",
    "The equation of equilibrium",
    [
        any_method,
        part(
            under_initial,
            says="Initial funding buys the whole pension at entry.",
            proof=step(
                under_initial, ("put {} in {}", Eq(m_a, 1), any_method), using=any_method.at(initial.values)
            ),
        ),
        part(
            under_terminal,
            says="Terminal funding buys it at retirement.",
            proof=step(
                under_terminal, ("put {} in {}", Eq(m_r, 1), any_method), using=any_method.at(terminal.values)
            ),
        ),
    ],
    given=[has_value, finite],
    says="Under every method, normal cost and interest on the fund pay the pensions.",
)
