"""Nesbitt's discussion and the reply: densities for an endowment, and for insurance after retirement."""

from sympy import Derivative, Eq, Integral, Limit, Ne, exp, oo

from symbolic_pensions import Section, chain, converges, part
from symbolic_pensions.actuarial.continuous.accrual import M, fully_accrued, over_accrual
from symbolic_pensions.actuarial.continuous.endowment import (
    M_I,
    M_S,
    endowment_reserve,
    m_I,
    m_S,
    pension_reserve,
    premium,
    reserve,
)
from symbolic_pensions.actuarial.continuous.life import D, deferred_insurance, insurance
from symbolic_pensions.actuarial.continuous.plan import a, delta, l, mu, r, x, y

from .equilibrium import accrued_endowments, active, endowments

section = Section(
    "Nesbitt's endowment, and insurance after retirement",
    "Nesbitt reads a cumulative function off the reserve of a policy that matures at the retirement age. "
    "The reserve may be carried forward under interest alone, or under interest and survivorship. Neither "
    "density need be positive.",
)

section.definition("maturity-funds", "Maturity fund functions", [M_I(x), m_I(x), M_S(x), m_S(x)])

discount, growth = exp(-delta * (r - x)), reserve(x).diff(x)
under_interest = m_I(x) * reserve(r) * discount
under_survivorship = m_S(x) * reserve(r) * D(r) / D(x)

slopes = section.theorem(
    "maturity-densities",
    "The densities in terms of the reserve",
    [
        part(Eq(new, old), proof=chain(new).equals(old, "product rule"))
        for new, old in (
            (under_interest, growth - delta * reserve(x)),
            (under_survivorship, growth - (mu(x) + delta) * reserve(x)),
        )
    ],
    given=Ne(reserve(r), 0),
)

endowment = [endowment_reserve, Eq(reserve(r), 1)]
pension = [pension_reserve, Ne(reserve(r), 0)]
forms = (
    (endowment, 0, m_I(x) * discount + mu(x) * (1 - reserve(x)), "An endowment of 1, under interest."),
    (endowment, 1, m_S(x) * D(r) / D(x) + mu(x), "The same, under interest and survivorship."),
    (pension, 1, under_survivorship, "Nothing paid on death: the paper's family."),
    (pension, 0, reserve(r) * discount * (m_I(x) - mu(x) * M_I(x)), "The same, under interest alone."),
)
section.theorem(
    "endowment-premiums",
    "Four forms of the premium",
    [
        part(
            Eq(premium(x), form),
            given=policy,
            says=says,
            proof=chain(premium(x)).equals(form, ("by {}", slopes[basis]), using=slopes[basis]),
        )
        for policy, basis, form, says in forms
    ],
    says="Each follows from Thiele's equation for its policy.",
)

section.definition("insurances", "Insurances", [insurance(x), deferred_insurance(x)])

paid_up = Integral(l(x) * insurance(x), (x, r, oo))
deaths = Integral(l(x) * mu(x), (x, r, oo))
finite = (
    converges(insurance(r)),
    converges(deaths),
    # This is paid_up with l(x) cancelled, so that it has a size at ages that a closed table does not reach.
    converges(Integral(Integral(exp(-delta * (y - x)) * l(y) * mu(y), (y, x, oo)), (x, r, oo))),
    Eq(Limit(l(x), x, oo), 0),
    Eq(Limit(l(x) * insurance(x), x, oo), 0),
)

retired = section.theorem(
    "paid-up-equilibrium",
    "Equilibrium of the paid-up insurances",
    Eq(l(r) * insurance(r) + delta * paid_up, l(r)),
    given=finite,
    says="The value of new insurances and interest on the old ones just pay the claims.",
    proof=[
        chain(delta * paid_up - deaths)
        .equals(Integral(Derivative(l(x) * insurance(x), x), (x, r, oo)), "Leibniz's rule")
        .equals(-l(r) * insurance(r), "nothing is left at the highest ages"),
        chain(deaths).equals(l(r), "everyone dies"),
    ],
)

cost = over_accrual(l(x) * deferred_insurance(x))
accrued = Integral(l(x) * M(x) * deferred_insurance(x), (x, a, r))

section.theorem(
    "insurance-equilibrium",
    "Equilibrium for insurance after retirement",
    Eq(l(a) - l(r) + cost + delta * (paid_up + accrued), l(a)),
    given=[fully_accrued, finite],
    says="Deaths in service are paid as they come, and the cover after retirement is bought in advance. "
    "Contributions and interest then pay 1 for every death.",
    proof=chain(cost + delta * (paid_up + accrued))
    .equals(
        insurance(r) * (over_accrual(endowments) + delta * accrued_endowments) + delta * paid_up,
        "by definition",
    )
    .equals(l(r) * insurance(r) + delta * paid_up, ("by {}", active), using=active)
    .equals(l(r), ("by {}", retired), using=retired),
)
