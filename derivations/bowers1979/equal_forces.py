"""Section III, case 2, (31)-(35): interest equal to growth."""

from sympy import Eq, Integral, Limit, Ne, exp

from symbolic_pensions import Section, chain, part
from symbolic_pensions.actuarial.continuous.accrual import C, M, fully_accrued, over_accrual, psi, x_bar
from symbolic_pensions.actuarial.continuous.funding import TP, P, Pa, aA, aV
from symbolic_pensions.actuarial.continuous.growth import pensions_grow, tau, theta
from symbolic_pensions.actuarial.continuous.plan import a, annuity_converges, delta, r, t, x, z

from . import average_age, income, ratios
from .average_age import x_avg

section = Section("Interest equal to growth", "Growth now cancels interest, and annuities become terms.")

level = [annuity_converges, pensions_grow, Eq(delta, tau)]
mean_age = average_age.mean_age

benefits = section.theorem(
    "31",
    "Future pensions",
    Eq(aA(t), TP(t) * (r - a)),
    given=level,
    proof=chain(aA(t))
    .equals(TP(t) * Integral(ratios.discounted_growth, (x, a, r)), ("by {}", ratios.benefit_ratio))
    .equals(TP(t) * (r - a), "the integrand is 1"),
)

liability = section.theorem(
    "32",
    "Accrued liability",
    Eq(aV(t), TP(t) * (r - x_bar)),
    given=[level, fully_accrued],
    proof=chain(aV(t))
    .equals(TP(t) * Integral(M(x), (x, a, r)), ("by {}", income.liability))
    .equals(TP(t) * (r - x_bar), ("by {}", mean_age), using=mean_age),
)

section.theorem(
    "33",
    "Normal cost",
    Eq(P(t), TP(t)),
    given=[level, fully_accrued],
    says="Every cost method costs the same.",
    proof=chain(P(t))
    .equals(TP(t) * fully_accrued.lhs, ("by {}", ratios.cost_ratio))
    .equals(TP(t), "the shares add to 1"),
)

section.theorem(
    "34",
    "Future normal costs",
    Eq(Pa(t), TP(t) * (x_bar - a)),
    given=[level, fully_accrued],
    proof=chain(Pa(t))
    .equals(aA(t) - aV(t), ("by {}", income.split), using=income.split)
    .equals(TP(t) * (x_bar - a), ("by {} and {}", benefits, liability), using=[benefits, liability]),
)

section.theorem(
    "35",
    "The average age from the cumulant generating function",
    [
        part(
            Eq(z, C(theta) / theta),
            given=[Ne(theta, 0), Eq(exp(theta * z), psi(theta))],
            says=("No age {} but {} solves {}.", z, x_avg, average_age.average_age),
            proof=chain(z).equals(C(theta) / theta, "take logarithms"),
        ),
        part(
            Eq(Limit(C(theta) / theta, theta, 0, "+-"), x_bar),
            given=fully_accrued,
            says=("The age {} is continuous at a net force of zero.", x_avg),
            proof=chain(Limit(C(theta) / theta, theta, 0, "+-"))
            .equals(Limit(over_accrual(x * exp(theta * x)) / psi(theta), theta, 0, "+-"), "l'Hôpital's rule")
            .equals(x_bar, "the shares add to 1"),
        ),
    ],
)
