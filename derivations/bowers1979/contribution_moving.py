"""Section IV, (48)-(55): normal cost plus amortization over a moving term."""

from sympy import Derivative, Eq, Equivalent, Integral, Limit, Ne, exp, log, oo

from symbolic_pensions import Section, chain, forall, part, step
from symbolic_pensions.actuarial.continuous.amortization import aC, aF, aU, fund_equation, moving_term
from symbolic_pensions.actuarial.continuous.funding import P, aV
from symbolic_pensions.actuarial.continuous.growth import (
    a_bar,
    exponential_growth,
    exponential_payroll,
    n,
    net_force,
    pensions_grow,
    s_bar,
    tau,
    theta,
)
from symbolic_pensions.actuarial.continuous.plan import W, ages, annuity_converges, delta, t

from . import ratios, terms
from .contribution_annuity import reciprocals, short_term
from .contribution_fixed import funded_plan, shortfall

section = Section("Amortization over a moving term", hints={n: [15, 30]})

future = (t, 0, oo)
rolling = (funded_plan, n > 0, fund_equation(), moving_term)
decay = 1 / a_bar(n) - delta

rule = section.definition(
    "48",
    "A moving term",
    moving_term,
    says=("What is unfunded is always spread over the next {} years.", n),
)

dynamics = section.theorem(
    "49",
    "The unfunded liability under a moving term",
    forall(Eq(Derivative(aU(t), t), -decay * aU(t)), future),
    given=rolling,
    proof=chain(Derivative(aU(t), t), future).equals(
        -decay * aU(t), ("by {} and {}", shortfall, rule), using=shortfall.at({}, future)
    ),
)

remaining = exp(-decay * t)
solution = section.theorem(
    "50",
    "Its solution",
    forall(Eq(aU(t), aU(0) * remaining), future),
    given=rolling,
    proof=[
        chain(Derivative(aU(t) / remaining, t), future).equals(0, ("by {}", dynamics), using=dynamics),
        chain(aU(t), future).equals(aU(0) * remaining, "so that product keeps its value at time 0"),
    ],
)

vanishes = section.theorem(
    "51",
    "A short term pays the debt in the limit",
    Eq(Limit(aU(t), t, oo), 0),
    given=[rolling, short_term],
    proof=chain(Limit(aU(t), t, oo))
    .equals(Limit(aU(0) * remaining, t, oo), ("by {}", solution), using=solution)
    .equals(0, "the exponential decays"),
)
section.theorem(
    "52",
    "The fund approaches the liability",
    Eq(Limit(aF(t) - aV(t), t, oo), 0),
    given=[rolling, short_term],
    proof=chain(Limit(aF(t) - aV(t), t, oo)).equals(0, ("by {}", vanishes), using=vanishes),
)

interest_only = Eq(1 / a_bar(n), delta)
standstill = section.theorem(
    "53",
    "A term that only pays the interest",
    [
        constant := part(
            forall(Eq(aU(t), aU(0)), future),
            given=rolling,
            proof=chain(aU(t), future).equals(aU(0), ("by {}", solution), using=solution),
        ),
        growing := part(tau > 0, given=[net_force, n > 0]),
        unbounded := part(
            Eq(Limit(aV(t), t, oo), oo),
            given=[annuity_converges, exponential_growth, n > 0, aV(0) > 0],
            using=[growing, terms.steady_growth[2].at({}, future)],
        ),
        part(
            Eq(Limit(aF(t), t, oo), oo),
            given=[rolling, exponential_growth, aV(0) > 0],
            using=[growing, constant, terms.steady_growth[2].at({}, future)],
        ),
    ],
    given=interest_only,
)
section.difference(
    "bounded-transcribed",
    "The remark before (53), as transcribed",
    aV(t) <= aV(0),
    given=[ages, funded_plan, exponential_growth, n > 0, interest_only, t >= 0],
    says=(
        "Our copy says that the fund and the liability are bounded in this case. The liability is an "
        "exponential, so it is bounded only if it never passes its first value. Both grow without limit, by {}.",
        standstill,
    ),
)

fading = exp(-t / s_bar(n))
funded_ratio = aF(t) / aV(t)
gap = part(
    forall(Eq(1 - funded_ratio, (1 - aF(0) / aV(0)) * fading), future),
    proof=chain(1 - funded_ratio, future)
    .equals(aU(0) * remaining / (aV(0) * exp(tau * t)), ("by {} and {}", solution, terms.steady_growth[2]), using=solution)
    .equals((1 - aF(0) / aV(0)) * fading, ("by {}", reciprocals), using=reciprocals),
)
section.theorem(
    "54",
    "The funded ratio tends to 1",
    [
        gap,
        part(
            Eq(Limit(funded_ratio, t, oo), 1),
            proof=chain(Limit(funded_ratio, t, oo))
            .equals(Limit(1 - (1 - aF(0) / aV(0)) * fading, t, oo), ("by {}", gap), using=gap)
            .equals(1, "the exponential decays"),
        ),
    ],
    given=[rolling, exponential_growth, Ne(aV(0), 0)],
    says="This holds for every term, even where the debt itself grows. There must be a liability to fund.",
)

section.theorem(
    "unfunded-diverges",
    "A long term lets the debt grow without limit",
    Eq(Limit(aU(t), t, oo), oo),
    given=[rolling, 1 / a_bar(n) < delta, aU(0) > 0],
    using=solution,
)

share = aC(t) / W(t)
share_form = P(0) / W(0) + aU(0) / (a_bar(n) * W(0)) * fading
on_payroll = (ages, rolling, exponential_growth, exponential_payroll)
shares = part(
    forall(Eq(share, share_form), future),
    proof=chain(share, future)
    .equals((P(t) + aU(0) * remaining / a_bar(n)) / W(t), ("by {} and {}", rule, solution), using=solution)
    .equals(share_form, ("by {} and {}", ratios.payroll_grows, reciprocals), using=reciprocals),
)
decreasing = part(
    Derivative(share, t) < 0,
    given=[aU(0) > 0, t >= 0],
    proof=chain(Derivative(share, t))
    .equals(Derivative(share_form, t), ("by {}", shares), using=shares)
    .less_than(0, "the second term is positive and decays"),
)
payroll_share = section.theorem(
    "55",
    "The contribution as a share of payroll",
    [
        shares,
        decreasing,
        part(
            Eq(Limit(share, t, oo), P(0) / W(0)),
            proof=chain(Limit(share, t, oo))
            .equals(Limit(share_form, t, oo), ("by {}", shares), using=shares)
            .equals(P(0) / W(0), "the exponential decays"),
        ),
    ],
    given=on_payroll,
)
section.difference(
    "decreasing-transcribed",
    "The remark before (55), as transcribed",
    Derivative(share, t) < 0,
    given=[on_payroll, t >= 0],
    says=("If the plan starts with a surplus the share rises: {} needs {}.", decreasing, aU(0) > 0),
)
