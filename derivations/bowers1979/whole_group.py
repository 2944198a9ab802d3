"""Section V, (60)-(66): the whole group, active and retired."""

from sympy import Derivative, Eq, Integral, Ne, exp, oo

from symbolic_pensions import Section, chain, forall, part, step
from symbolic_pensions.actuarial.continuous.accrual import fully_accrued
from symbolic_pensions.actuarial.continuous.funding import IP, TP, P, aV
from symbolic_pensions.actuarial.continuous.growth import (
    exponential_growth,
    first_pensions,
    pensions_grow,
    tau,
    v,
)
from symbolic_pensions.actuarial.continuous.plan import (
    a,
    a_r,
    annuity_converges,
    b,
    beta,
    delta,
    h,
    l,
    r,
    s,
    t,
    x,
)
from symbolic_pensions.actuarial.continuous.retired import (
    A,
    B,
    K,
    V,
    a_r_tau,
    outgo_converges,
    pensioners_die_out,
    rV,
)

from . import average_age, income, terms

section = Section(
    "The whole group",
    "Pension outgo now takes the place of the terminal funding cost. The paper passes over the convergence "
    "of its infinite integrals; each result here says what it needs.",
)

outgo = section.definition(
    "whole-group",
    "Outgo and values for all members",
    [B(t), K(x), rV(t), A(t), V(t), a_r_tau],
    says="The paper takes these from the authors' paper of 1976. We have rebuilt them from the model.",
)

run_off = Integral(Derivative(h(t + r - x) * K(x), x), (x, r, oo))
retired = section.theorem(
    "retired-allocation",
    "Income allocation for retired members",
    Eq(TP(t) + delta * rV(t), B(t) + Derivative(rV(t), t)),
    given=[annuity_converges, pensioners_die_out],
    proof=[
        step(
            forall(Eq(Derivative(K(x), x), delta * K(x) - l(x) / l(r) * beta(x)), (x, r, oo)),
            "Leibniz's rule",
        ),
        step(Eq(run_off, -TP(t)), "the values at the two ends"),
        chain(Derivative(rV(t), t))
        .equals(Integral(Derivative(h(t + r - x), t) * K(x), (x, r, oo)), "Leibniz's rule")
        .equals(Integral(h(t + r - x) * Derivative(K(x), x), (x, r, oo)) - run_off, "product rule")
        .equals(delta * rV(t) - B(t) - run_off, "the first line")
        .equals(delta * rV(t) - B(t) + TP(t), "the second line"),
    ],
)

whole_plan = [annuity_converges, fully_accrued, pensioners_die_out]
allocation = section.theorem(
    "60",
    "Income allocation for the whole group",
    Eq(P(t) + delta * V(t), B(t) + Derivative(V(t), t)),
    given=whole_plan,
    says="This holds for any path of new pensions.",
    proof=chain(P(t) + delta * V(t))
    .equals(
        TP(t) + Derivative(aV(t), t) + delta * rV(t), ("by {}", income.allocation), using=income.allocation
    )
    .equals(B(t) + Derivative(V(t), t), ("by {}", retired), using=retired),
)

growing = section.theorem(
    "61",
    "The same under exponential growth",
    Eq(P(t) + delta * V(t), B(t) + tau * V(t)),
    given=[whole_plan, pensions_grow],
    proof=chain(P(t) + delta * V(t))
    .equals(B(t) + Derivative(V(t), t), ("by {}", allocation), using=allocation)
    .equals(B(t) + tau * V(t), ("as in {}", terms.liability_grows)),
)

perpetuity = section.theorem(
    "62",
    "The whole liability as a perpetuity",
    Eq(V(t), (B(t) - P(t)) / (delta - tau)),
    given=[whole_plan, pensions_grow, Ne(delta, tau)],
    proof=chain(V(t)).equals((B(t) - P(t)) / (delta - tau), ("solve {}", growing), using=growing),
)

section.theorem(
    "63",
    "Pension outgo",
    Eq(B(t), exp(tau * t) * l(r) * s(r) * b * a_r_tau),
    given=[outgo_converges, pensions_grow, first_pensions],
    proof=chain(B(t))
    .equals(Integral(exp(tau * (t + r - x)) * s(r) * b * l(x) * beta(x), (x, r, oo)), "exponential growth")
    .equals(exp(tau * t) * l(r) * s(r) * b * a_r_tau, "by definition"),
)

annuities = [annuity_converges, outgo_converges]
outgo_ratio = section.theorem(
    "64",
    "Outgo against terminal cost",
    Eq(B(t), TP(t) * a_r_tau / a_r),
    given=[annuities, pensions_grow],
    proof=chain(B(t))
    .equals(h(t) * a_r_tau, "exponential growth")
    .equals(TP(t) * a_r_tau / a_r, ("by {}", income.terminal_cost)),
)

excess = chain(a_r_tau - a_r).equals(
    Integral((exp(-tau * (x - r)) - exp(-delta * (x - r))) * l(x) / l(r) * beta(x), (x, r, oo)),
    "by definition",
)
section.theorem(
    "annuities-compared",
    "The lower force gives the larger annuity",
    [
        positive := part(
            a_r_tau > 0,
            using=income.positive.at({delta: tau}),
            proof=step(a_r_tau > 0, ("put {} in {}", Eq(delta, tau), income.positive)),
        ),
        larger := part(
            a_r_tau > a_r,
            given=[annuity_converges, delta > tau],
            proof=excess.greater_than(0, "a positive integrand"),
        ),
        smaller := part(
            a_r_tau < a_r,
            given=[annuity_converges, delta < tau],
            proof=excess.less_than(0, "a negative integrand"),
        ),
    ],
    given=outgo_converges,
)

by_ratio = chain(B(t)).equals(TP(t) * a_r_tau / a_r, ("by {}", outgo_ratio), using=outgo_ratio)
section.theorem(
    "benefits-against-terminal",
    "Whether outgo or terminal cost is larger",
    [
        part(
            B(t) > TP(t),
            given=delta > tau,
            proof=by_ratio.greater_than(TP(t), ("by {}", larger), using=larger),
        ),
        part(Eq(B(t), TP(t)), given=Eq(delta, tau), proof=by_ratio.equals(TP(t), "the same force")),
        part(
            B(t) < TP(t),
            given=delta < tau,
            proof=by_ratio.less_than(TP(t), ("by {}", smaller), using=smaller),
        ),
    ],
    given=[annuities, pensions_grow],
    using=income.positive,
)

initial_cost = section.theorem(
    "65",
    "Initial funding against terminal cost",
    Eq(IP(t), v ** (r - a) * TP(t)),
    given=[annuity_converges, exponential_growth],
    proof=chain(IP(t))
    .equals(exp(-delta * (r - a)) * TP(t + r - a), ("by {}", average_age.initial_cost))
    .equals(v ** (r - a) * TP(t), "exponential growth"),
)

initial_ratio = section.theorem(
    "66",
    "Initial funding against outgo",
    Eq(IP(t), B(t) * a_r / a_r_tau * v ** (r - a)),
    given=[annuities, exponential_growth],
    proof=chain(IP(t))
    .equals(v ** (r - a) * TP(t), ("by {}", initial_cost), using=initial_cost)
    .equals(B(t) * a_r / a_r_tau * v ** (r - a), ("by {}", outgo_ratio), using=outgo_ratio),
)
