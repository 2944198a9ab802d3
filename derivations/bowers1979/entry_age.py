"""Section III, (28)-(30), and the paper's appendix: the entry age normal method."""

from sympy import Derivative, Eq, Integral, exp

from symbolic_pensions import Section, chain, forall, part, step
from symbolic_pensions.actuarial.continuous.accrual import fully_accrued, psi
from symbolic_pensions.actuarial.continuous.funding import P
from symbolic_pensions.actuarial.continuous.growth import (
    alpha,
    exponential_growth,
    exponential_payroll,
    first_pensions,
    gamma,
    net_force,
    pensions_grow,
    tau,
    theta,
    total_growth,
)
from symbolic_pensions.actuarial.continuous.methods import entry_age, entry_age_rate, unit_credit
from symbolic_pensions.actuarial.continuous.plan import (
    W,
    a,
    a_r,
    ages,
    annuity_converges,
    b,
    delta,
    l,
    r,
    s,
    t,
    x,
)
from symbolic_pensions.actuarial.continuous.second_method import second, to_second

from . import average_age, comparison, income
from .average_age import x_avg
from .comparison import midpoint, x1_avg

section = Section("The entry age normal method")

section.definition(
    "entry-age-rate",
    "Entry age normal rate",
    entry_age_rate,
    says="The level share of an entrant's salaries that buys the pension. The paper takes it from the "
    "authors' paper of 1976; we read it off (28).",
)

funded = section.theorem(
    "entry-age-density",
    "The entry age density buys the whole pension",
    fully_accrued,
    given=[ages, entry_age.facts],
    proof=chain(fully_accrued.lhs).equals(1, "the density is a weight divided by its total"),
)

salaries = Integral(exp(-(delta - gamma) * x) * l(x) * s(x), (x, a, r))
payroll = Integral(exp(tau * t + alpha * (r - x)) * l(x) * s(x), (x, a, r))
rearranged = exp(-(delta - gamma) * r) * s(r) * l(r) * b * a_r / salaries * payroll
cost = section.theorem(
    "28",
    "Entry age normal cost",
    Eq(P(t), rearranged),
    given=[ages, annuity_converges, entry_age.facts, pensions_grow, total_growth, first_pensions],
    proof=chain(P(t)).equals(rearranged, ("put the density in {}", income.normal_cost)),
)

section.theorem(
    "29",
    "Entry age normal cost is a level share of payroll",
    Eq(P(t), entry_age_rate * W(t)),
    given=[ages, annuity_converges, entry_age.facts, pensions_grow, exponential_payroll, first_pensions],
    says="The share depends on neither the time nor the growth of the population.",
    proof=chain(P(t))
    .equals(entry_age_rate * payroll, ("by {}", cost), using=cost)
    .equals(entry_age_rate * W(t), ("by {}", income.payroll)),
)

weight = exp(-alpha * x) * l(x) * s(x)
total = Integral(weight, (x, a, r))
falling = forall(Derivative(weight, x) <= 0, (x, a, r))
discounted = Integral(exp(-theta * x) * weight, (x, a, r))
tangent = exp(-theta * midpoint) * (1 - theta * (x - midpoint))

section.theorem(
    "young-payroll",
    "A weight that does not rise is centred no later than the midpoint",
    [
        young := part(
            Integral((x - midpoint) * weight, (x, a, r)) <= 0,
            proof=chain(Integral((x - midpoint) * weight, (x, a, r)))
            .equals(Integral((x - a) * (r - x) / 2 * Derivative(weight, x), (x, a, r)), "by parts")
            .at_most(0, "the weight does not rise"),
        ),
        jensen := part(
            discounted > exp(-theta * midpoint) * total,
            given=theta > 0,
            proof=chain(discounted)
            .greater_than(Integral(tangent * weight, (x, a, r)), "exp lies above its tangents")
            .at_least(exp(-theta * midpoint) * total, ("by {}", young), using=young),
        ),
    ],
    given=[ages, falling],
)

before_midpoint = section.theorem(
    "30",
    "Entry age funding is centred before the midpoint",
    x_avg < midpoint,
    given=[ages, entry_age.facts, net_force, total_growth, theta > 0, falling],
    says="The proof is that of the paper's appendix, with the tangent drawn at the midpoint. The paper "
    "asks for a weight that falls; it is enough that it does not rise.",
    using=[funded, average_age.positive],
    proof=chain(exp(-theta * x_avg))
    .equals(1 / psi(theta), ("by {}", average_age.solves[1]), using=average_age.solves[1])
    .equals(discounted / total, "put in the density")
    .greater_than(exp(-theta * midpoint), ("by {}", jensen), using=jensen),
)

ordered = (
    chain(x_avg)
    .less_than(midpoint, ("by {}", before_midpoint), using=before_midpoint)
    .less_than(x1_avg, ("by {}", comparison.pro_rata), using=comparison.pro_rata.at(to_second))
)
earlier = part(x_avg < x1_avg, proof=ordered)
section.theorem(
    "entry-age-below-unit-credit",
    "Entry age against pro rata accrual",
    [
        earlier,
        *(
            part(
                cited.statement,
                proof=step(cited.statement, ("by {} and {}", earlier, cited), using=[funded, earlier, cited]),
            )
            for cited in (comparison.costs_less, comparison.holds_more)
        ),
    ],
    given=[
        *(ages, annuity_converges, entry_age.facts, *map(second, unit_credit.facts)),
        *(exponential_growth, total_growth, theta > 0, falling),
    ],
    says="The first method is entry age normal and the second pro rata.",
)
