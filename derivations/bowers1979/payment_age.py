"""Section V, (67)-(72): the average age of pension payment."""

from sympy import Eq, Integral, Lambda, Limit, Ne, exp, log, oo

from symbolic_pensions import Section, chain, converges, part
from symbolic_pensions.actuarial.continuous.funding import IP, TP, P, Pa, aA, aV
from symbolic_pensions.actuarial.continuous.growth import (
    a_bar,
    exponential_growth,
    n,
    net_force,
    tau,
    theta,
    v,
)
from symbolic_pensions.actuarial.continuous.methods import initial
from symbolic_pensions.actuarial.continuous.plan import a, a_r, annuity_converges, beta, delta, r, t, x
from symbolic_pensions.actuarial.continuous.retired import (
    IV,
    A,
    B,
    V,
    a_r_tau,
    outgo_converges,
    pensioners_die_out,
    rV,
    y_bar,
    y_theta,
)

from . import average_age, income, interest, terms, whole_group
from .average_age import growing_plan, x_avg
from .interest import k
from .whole_group import annuities, larger, smaller

section = Section("The average age of pension payment")

y_avg = y_theta(theta)
paid = a_r_tau.definition.function

payment_age = section.definition("payment-age", "Average age of pension payment", [y_bar, y_avg])

both_positive = [income.positive, whole_group.positive]
expected_discount = Integral(exp(-theta * x) * paid, (x, r, oo)) / a_r_tau
section.theorem(
    "payment-age-exists",
    "The payment age is an average",
    [
        ratio := part(
            Eq(v ** (y_avg - r), a_r / a_r_tau),
            proof=chain(v ** (y_avg - r)).equals(a_r / a_r_tau, ("by {}", payment_age)),
        ),
        part(
            Eq(exp(-theta * y_avg), expected_discount),
            given=net_force,
            says="The paper defines the age by this equation.",
            proof=chain(exp(-theta * y_avg))
            .equals(v**r * a_r / a_r_tau, ("by {}", ratio), using=ratio)
            .equals(expected_discount, "join the exponents"),
        ),
    ],
    given=[annuities, Ne(theta, 0)],
    using=both_positive,
)

years_retired = (log(a_r_tau) - log(a_r)) / (delta - tau)
by_definition = chain(y_theta(delta - tau)).equals(r + years_retired, ("by {}", payment_age))
mean_converges = converges(Integral(x * paid, (x, r, oo)), near=(tau, delta))
section.theorem(
    "payment-age-limit",
    "The payment age is past retirement, and tends to the mean age",
    [
        part(
            y_theta(delta - tau) > r,
            given=[outgo_converges, delta > tau],
            using=whole_group.positive,
            proof=by_definition.greater_than(r, ("by {}", larger), using=larger),
        ),
        part(
            y_theta(delta - tau) > r,
            given=[outgo_converges, delta < tau],
            using=whole_group.positive,
            proof=by_definition.greater_than(r, ("by {}", smaller), using=smaller),
        ),
        part(
            Eq(Limit(r + years_retired, tau, delta, "+-"), y_bar),
            given=[converges(a_r_tau, near=(tau, delta)), mean_converges],
            says=("The age {} is continuous at a net force of zero.", y_avg),
            proof=chain(Limit(r + years_retired, tau, delta, "+-"))
            .equals(r + Integral((x - r) * a_r.definition.function, (x, r, oo)) / a_r, "l'Hôpital's rule")
            .equals(y_bar, ("by {}", payment_age)),
        ),
    ],
    given=annuity_converges,
    using=income.positive,
    # A limit of integrals is slow on a table, and slower for each year of age that is left.
    hints={r: 100, beta: Lambda(x, 1)},
)

unequal = [annuities, exponential_growth, Ne(theta, 0)]
by_outgo = chain(IP(t)).equals(
    B(t) * a_r / a_r_tau * v ** (r - a), ("by {}", whole_group.initial_ratio), using=whole_group.initial_ratio
)
initial_cost = section.theorem(
    "67",
    "Initial funding by the payment age",
    Eq(IP(t), B(t) * exp(-theta * (y_avg - a))),
    given=unequal,
    using=both_positive,
    proof=by_outgo.equals(B(t) * exp(-theta * (y_avg - a)), ("by {}", ratio), using=ratio),
)

with_pensioners = [unequal, pensioners_die_out]
benefits = section.theorem(
    "68",
    "All future pensions as an annuity certain",
    Eq(A(t), B(t) * a_bar(y_avg - a)),
    given=with_pensioners,
    using=both_positive,
    proof=chain(A(t))
    .equals(IV(t), "everything has accrued at entry")
    .equals(
        (B(t) - IP(t)) / theta,
        ("{} for initial funding", whole_group.perpetuity),
        using=whole_group.perpetuity.at(initial.values),
    )
    .equals(
        B(t) * a_bar(y_avg - a),
        ("by {} and {}", initial_cost, interest.discount),
        using=[initial_cost, interest.discount.at({n: y_avg - a})],
    ),
)

terminal_cost = section.theorem(
    "69",
    "Terminal cost by the payment age",
    Eq(TP(t), B(t) * exp(-theta * (y_avg - r))),
    given=unequal,
    using=both_positive,
    proof=chain(TP(t))
    .equals(B(t) * a_r / a_r_tau, ("by {}", whole_group.outgo_ratio), using=whole_group.outgo_ratio)
    .equals(B(t) * exp(-theta * (y_avg - r)), ("by {}", ratio), using=ratio),
)

exists = [average_age.positive, *both_positive]
normal_cost = section.theorem(
    "70",
    "Normal cost by the two ages",
    Eq(P(t), B(t) * exp(-theta * (y_avg - x_avg))),
    given=[growing_plan, unequal],
    says="Money goes into the fund at one average age and comes out at the other.",
    using=exists,
    proof=chain(P(t))
    .equals(v ** (r - x_avg) * TP(t), ("by {}", average_age.normal_cost), using=average_age.normal_cost)
    .equals(B(t) * exp(-theta * (y_avg - x_avg)), ("by {}", terminal_cost), using=terminal_cost),
)

liability = section.theorem(
    "71",
    "The whole liability as an annuity certain",
    Eq(V(t), B(t) * a_bar(y_avg - x_avg)),
    given=[growing_plan, with_pensioners],
    using=exists,
    proof=chain(V(t))
    .equals((B(t) - P(t)) / theta, ("by {}", whole_group.perpetuity), using=whole_group.perpetuity)
    .equals(
        B(t) * a_bar(y_avg - x_avg),
        ("by {} and {}", normal_cost, interest.discount),
        using=[normal_cost, interest.discount.at({n: y_avg - x_avg})],
    ),
)

deferred = B(t) * v ** (y_avg - x_avg) * a_bar(x_avg - a)
future_costs = section.theorem(
    "72",
    "Future normal costs from the whole group",
    [
        part(
            Eq(Pa(t), A(t) - V(t)),
            given=converges(rV(t)),
            proof=chain(Pa(t))
            .equals(aA(t) - aV(t), ("by {}", income.split), using=income.split)
            .equals(A(t) - V(t), "pensions in payment cancel"),
        ),
        part(
            Eq(A(t) - V(t), deferred),
            given=[growing_plan, with_pensioners],
            using=exists,
            proof=chain(A(t) - V(t))
            .equals(
                B(t) * (a_bar(y_avg - a) - a_bar(y_avg - x_avg)),
                ("by {} and {}", benefits, liability),
                using=[benefits, liability],
            )
            .equals(
                deferred,
                ("by {}", interest.deferred),
                using=interest.deferred.at({n: y_avg - x_avg, k: x_avg - a}),
            ),
        ),
        part(
            Eq(deferred, P(t) * a_bar(x_avg - a)),
            given=[growing_plan, unequal],
            says=("This brings us back to {}.", terms.future_costs),
            using=exists,
            proof=chain(deferred).equals(P(t) * a_bar(x_avg - a), ("by {}", normal_cost), using=normal_cost),
        ),
    ],
    given=annuity_converges,
)
