"""Section III, (12)-(16): the average age of normal cost payment."""

from sympy import Eq, Integral, Ne, exp

from symbolic_pensions import Section, chain, forall, part, step
from symbolic_pensions.actuarial.continuous.accrual import (
    C,
    M,
    fully_accrued,
    m,
    m_a,
    m_r,
    over_accrual,
    psi,
    x_bar,
    x_theta,
)
from symbolic_pensions.actuarial.continuous.funding import IP, TP, P
from symbolic_pensions.actuarial.continuous.growth import a_bar, exponential_growth, n, tau, theta, v
from symbolic_pensions.actuarial.continuous.methods import initial, terminal
from symbolic_pensions.actuarial.continuous.plan import a, ages, annuity_converges, delta, r, t, x, y, z

from . import income, interest, ratios
from .interest import k

section = Section("The average age of normal cost payment")

x_avg = x_theta(theta)
accrual = [ages, fully_accrued]
growing_plan = [ages, annuity_converges, fully_accrued, exponential_growth]

section.definition("moments", "Moments of the accrual", [x_bar, psi(theta), C(theta)])
average_age = section.definition(
    "13",
    "Average age of normal cost payment",
    [Eq(exp(theta * x_avg), psi(theta)), x_avg],
    says="The paper defines the age by the first equation, which says nothing at a net force of zero. "
    "We use the second. That it solves the first is proved below, and that nothing else does in (35).",
)

spread = forall(m(x) > 0, (x, a, r))
tangent = exp(theta * z) * (1 + theta * (x - z))
jensen = section.theorem(
    "jensen",
    "Jensen's inequality for an accrual",
    [
        above_tangent := part(
            psi(theta) >= exp(theta * z) * (1 + theta * (x_bar - z)),
            proof=[
                step(forall(exp(theta * x) >= tangent, (x, a, r)), "exp lies above its tangents"),
                step(
                    Integral(exp(theta * x) * m(x), (x, a, r)) >= Integral(tangent * m(x), (x, a, r)),
                    "integrate, then add the two masses",
                ),
            ],
        ),
        part(
            psi(theta) >= exp(theta * x_bar),
            proof=chain(psi(theta)).at_least(
                exp(theta * x_bar),
                ("put {} in {}", Eq(z, x_bar), above_tangent),
                using=above_tangent.at({z: x_bar}),
            ),
        ),
        part(
            psi(theta) > exp(theta * z) * (1 + theta * (x_bar - z)),
            given=[spread, Ne(theta, 0)],
            proof=[
                step(forall(exp(theta * x) >= tangent, (x, a, r)), "exp lies above its tangents"),
                step(
                    Integral(exp(theta * x) * m(x), (x, a, r)) > Integral(tangent * m(x), (x, a, r)),
                    "and touches each at one point only",
                ),
            ],
        ),
    ],
    given=accrual,
)

solves = section.theorem(
    "average-age-exists",
    "The average age exists",
    [
        positive := part(
            psi(theta) > 0,
            proof=chain(psi(theta))
            .at_least(exp(theta * x_bar), ("by {}", jensen[1]), using=jensen[1])
            .greater_than(0, "exp is positive"),
        ),
        part(
            Eq(exp(theta * x_avg), psi(theta)),
            using=positive,
            proof=chain(exp(theta * x_avg))
            .equals(exp(C(theta)), ("by {}, and {}", average_age, Eq(psi(0), 1)))
            .equals(psi(theta), "by definition"),
        ),
    ],
    given=accrual,
)

cost_ratio = section.theorem(
    "12",
    "The cost ratio under exponential growth",
    Eq(P(t) / TP(t), v ** (r - x_avg)),
    given=growing_plan,
    using=[income.positive, positive],
    proof=chain(P(t) / TP(t))
    .equals(over_accrual(v ** (r - x)), ("by {} and {}", ratios.cost_ratio, ratios.net_discount))
    .equals(v**r * psi(theta), "by definition")
    .equals(v ** (r - x_avg), ("by {}", solves[1]), using=solves[1]),
)

normal_cost = section.theorem(
    "14",
    "Normal cost by the average age",
    Eq(P(t), v ** (r - x_avg) * TP(t)),
    given=growing_plan,
    says="The plan pays as though every pension were bought at the one average age.",
    using=positive,
    proof=chain(P(t)).equals(v ** (r - x_avg) * TP(t), ("multiply {} out", cost_ratio), using=cost_ratio),
)

deferred_purchase = section.theorem(
    "15",
    "Normal cost as a deferred purchase",
    Eq(P(t), exp(-delta * (r - x_avg)) * TP(t + r - x_avg)),
    given=growing_plan,
    says=("Today's normal cost, with interest, buys the pensions that start {} years from now.", r - x_avg),
    using=positive,
    proof=chain(P(t))
    .equals(
        exp(-delta * (r - x_avg)) * exp(tau * (r - x_avg)) * TP(t), ("by {}", normal_cost), using=normal_cost
    )
    .equals(exp(-delta * (r - x_avg)) * TP(t + r - x_avg), "exponential growth"),
)

initial_cost = section.theorem(
    "16",
    "Initial funding",
    Eq(IP(t), exp(-delta * (r - a)) * TP(t + r - a)),
    given=annuity_converges,
    says="This needs no assumption about growth.",
    proof=chain(IP(t)).equals(
        exp(-delta * (r - a)) * TP(t + r - a), ("put {} in {}", Eq(m_a, 1), income.normal_cost)
    ),
)

accrued = Integral(v ** (r - x) * M(x), (x, a, r))
past = r - x_avg

by_parts = section.theorem(
    "average-age-by-parts",
    "The two ages from the accrual function",
    [
        mean_age := part(
            Eq(x_bar, r - Integral(M(x), (x, a, r))),
            proof=chain(x_bar).equals(r - Integral(M(x), (x, a, r)), "by parts"),
        ),
        past_term := part(
            Eq(a_bar(past), accrued),
            given=ages,
            using=positive,
            proof=[
                chain(theta * a_bar(past))
                .equals(
                    1 - v**past,
                    ("by {}", interest.discount),
                    using=interest.discount.at({n: past}),
                )
                .equals(1 - v**r * psi(theta), ("by {}", solves[1]), using=solves[1])
                .equals(theta * accrued, "by parts"),
                step(
                    Eq(a_bar(past), accrued),
                    ("divide by {}, or if it is 0 use {}", theta, mean_age),
                    using=mean_age,
                ),
            ],
        ),
    ],
    given=fully_accrued,
)

share = section.theorem(
    "accrued-share",
    "The accrued share",
    [
        part(M(x) >= 0, proof=chain(M(x)).at_least(0, "no purchase is negative")),
        part(
            M(x) <= 1,
            proof=chain(M(x))
            .equals(1 - m_r - Integral(m(y), (y, x, r)), "the shares add to 1")
            .at_most(1, "no purchase is negative"),
        ),
    ],
    given=[fully_accrued, a <= x, x <= r],
)

shares = share.at({}, (x, a, r))
by_accrual = chain(a_bar(past)).equals(accrued, ("by {}", past_term), using=past_term)
whole_term = Integral(v ** (r - x), (x, a, r))
against_none, against_all = {n: past, k: 0}, {n: r - a, k: past}


section.theorem(
    "average-age-bounds",
    "The average age lies in the working years",
    [
        part(
            x_avg <= r,
            proof=[
                by_accrual.at_least(0, ("by {}", share[0]), using=shares),
                step(past >= 0, ("by {}", interest.no_shorter), using=interest.no_shorter.at(against_none)),
            ],
        ),
        part(
            a <= x_avg,
            proof=[
                by_accrual.at_most(whole_term, ("by {}", share[1]), using=shares).equals(
                    a_bar(r - a), "by definition"
                ),
                step(
                    r - a >= past, ("by {}", interest.no_shorter), using=interest.no_shorter.at(against_all)
                ),
            ],
        ),
        part(
            x_avg < r,
            given=m_r < 1,
            proof=[
                by_accrual.greater_than(0, ("as {}", M(r) > 0), using=shares),
                step(past > 0, ("by {}", interest.longer), using=interest.longer.at(against_none)),
            ],
        ),
        part(
            a < x_avg,
            given=m_a < 1,
            proof=[
                by_accrual.less_than(whole_term, ("as {}", M(a) < 1), using=shares).equals(
                    a_bar(r - a), "by definition"
                ),
                step(r - a > past, ("by {}", interest.longer), using=interest.longer.at(against_all)),
            ],
        ),
        *(
            part(
                Eq(x_avg, age),
                given=method.facts,
                says=name,
                proof=chain(x_avg).equals(
                    age, ("put {} in {}", Eq(psi(theta), exp(theta * age)), average_age)
                ),
            )
            for name, method, age in (("Initial funding.", initial, a), ("Terminal funding.", terminal, r))
        ),
    ],
    given=accrual,
    using=positive,
)
