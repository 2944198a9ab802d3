"""Section IV, (48)-(55): normal cost plus amortization over a moving term."""

from sympy import Derivative, Eq, Limit, Ne, exp, oo

from symbolic_pensions import Section, chain, forall, part, step
from symbolic_pensions.actuarial.continuous.amortization import aC, aF, aU, fund_equation, moving_term
from symbolic_pensions.actuarial.continuous.funding import P, aV
from symbolic_pensions.actuarial.continuous.growth import (
    a_bar,
    exponential_growth,
    exponential_payroll,
    n,
    net_force,
    s_bar,
    tau,
    theta,
)
from symbolic_pensions.actuarial.continuous.plan import W, ages, annuity_converges, delta, t

from . import contribution_annuity as annuity
from . import contribution_debt as any_debt
from . import terms
from .contribution_annuity import short_term
from .contribution_debt import declines, diverges, exponential, future, settles
from .contribution_fixed import (
    cost_grows,
    funded_plan,
    payroll_grows,
    payroll_positive,
    shortfall,
    simplest,
    unfunded,
)

section = Section("Amortization over a moving term", hints={n: [15, 30]})

always = (t, -oo, oo)
rolling = (funded_plan, n > 0, fund_equation(), moving_term)
decay = 1 / a_bar(n) - delta
liability_grows = terms.steady_growth[2]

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
    "The balance under a moving term",
    Eq(aU(t), aU(0) * remaining),
    given=[rolling, t >= 0],
    proof=chain(aU(t)).equals(
        aU(0) * remaining,
        ("by {} and {}", dynamics, any_debt.decayed),
        using=[annuity.positive, dynamics, any_debt.decayed.at({**unfunded, any_debt.rate: decay})],
    ),
)
unfunded_course = exponential(aU(t), times=aU(0), force=decay)

vanishes = section.theorem(
    "51",
    "A short term pays the debt in the limit",
    Eq(Limit(aU(t), t, oo), 0),
    given=[rolling, short_term],
    says=("The term must meet the bound of {}.", annuity.convergence),
    proof=chain(Limit(aU(t), t, oo)).equals(
        0, ("by {} and {}", solution, settles), using=[solution.at({}, future), settles.at(unfunded_course)]
    ),
)
section.theorem(
    "52",
    "The fund approaches the liability",
    Eq(Limit(aF(t) - aV(t), t, oo), 0),
    given=[rolling, short_term],
    proof=chain(Limit(aF(t) - aV(t), t, oo)).equals(
        0,
        ("as {}", vanishes),
        using=[solution.at({}, future), settles.at(exponential(-aU(t), times=-aU(0), force=decay))],
    ),
)

interest_only = Eq(1 / a_bar(n), delta)
constant = section.theorem(
    "53",
    "A term that only pays the interest",
    Eq(aU(t), aU(0)),
    given=[rolling, interest_only, t >= 0],
    proof=chain(aU(t)).equals(aU(0), ("by {}", solution), using=solution),
)
growth_positive = annuity.long_term[1]
unbounded = section.theorem(
    "fund-diverges",
    "The liability and the fund then grow without limit",
    [
        part(
            Eq(Limit(aV(t), t, oo), oo),
            given=[annuity_converges, n > 0],
            proof=step(
                Eq(Limit(aV(t), t, oo), oo),
                ("by {}, {} and {}", liability_grows, growth_positive, diverges),
                using=[
                    growth_positive,
                    liability_grows.at({}, future),
                    diverges.at(exponential(aV(t), times=aV(0), force=-tau)),
                ],
            ),
        ),
        part(
            Eq(Limit(aF(t), t, oo), oo),
            given=rolling,
            proof=step(
                Eq(Limit(aF(t), t, oo), oo),
                ("likewise, with {}", constant),
                using=[
                    growth_positive,
                    constant.at({}, future),
                    liability_grows.at({}, future),
                    diverges.at(exponential(aF(t), constant=-aU(0), times=aV(0), force=-tau)),
                ],
            ),
        ),
    ],
    given=[exponential_growth, interest_only, aV(0) > 0],
)
section.difference(
    "bounded-transcribed",
    "The liability is not bounded when only interest is paid",
    aV(t) <= aV(0),
    given=[ages, funded_plan, exponential_growth, n > 0, interest_only, t >= 0, Eq(theta, 0)],
    says=(
        "Our copy says before (53) that the fund and the liability are bounded. The liability is an "
        "exponential, so it is bounded only if it never passes its first value. Both diverge, by {}.",
        unbounded,
    ),
)

fading = exp(-t / s_bar(n))
lag = section.theorem(
    "debt-lags",
    "The debt always falls behind the payroll",
    Eq(remaining, exp(tau * t) * fading),
    given=[net_force, n > 0],
    proof=chain(-decay).equals(tau - 1 / s_bar(n), ("by {}", annuity.reciprocals), using=annuity.reciprocals),
    using=[annuity.positive, annuity.accumulation_positive],
)

funded_ratio = aF(t) / aV(t)
funded_course = exponential(funded_ratio, constant=1, times=-aU(0) / aV(0), force=1 / s_bar(n))
gap = part(
    Eq(funded_ratio, 1 - aU(0) / aV(0) * fading),
    given=t >= 0,
    using=liability_grows,
    proof=chain(funded_ratio)
    .equals(
        1 - aU(0) * remaining / (aV(0) * exp(tau * t)),
        ("by {} and {}", solution, liability_grows),
        using=solution,
    )
    .equals(1 - aU(0) / aV(0) * fading, ("by {}", lag), using=lag),
)
section.theorem(
    "54",
    "The funded ratio tends to 1",
    [
        gap,
        part(
            Eq(Limit(funded_ratio, t, oo), 1),
            proof=[
                step(
                    forall(Ne(aV(t), 0), always),
                    ("by {}", liability_grows),
                    using=liability_grows.at({}, always),
                ),
                chain(Limit(funded_ratio, t, oo)).equals(
                    1, ("by {} and {}", gap, settles), using=[gap.at({}, future), settles.at(funded_course)]
                ),
            ],
        ),
    ],
    given=[rolling, exponential_growth, Ne(aV(0), 0)],
    using=[annuity.positive, annuity.accumulation_positive],
    says="This holds for every term, even where the debt itself grows. There must be a liability to fund.",
)

section.theorem(
    "unfunded-diverges",
    "A long term lets the debt grow without limit",
    Eq(Limit(aU(t), t, oo), oo),
    given=[rolling, 1 / a_bar(n) < delta, aU(0) > 0],
    says="The paper takes for granted that there is a debt to begin with.",
    proof=step(
        Eq(Limit(aU(t), t, oo), oo),
        ("by {} and {}", solution, diverges),
        using=[solution.at({}, future), diverges.at(unfunded_course)],
    ),
)

share = aC(t) / W(t)
amortizing = aU(0) / (a_bar(n) * W(0))
share_form = P(0) / W(0) + amortizing * fading
on_payroll = (ages, rolling, exponential_growth, exponential_payroll)
shares = part(
    Eq(share, share_form),
    given=t >= 0,
    using=payroll_positive,
    proof=chain(share)
    .equals((P(t) + aU(0) * remaining / a_bar(n)) / W(t), ("by {} and {}", rule, solution), using=solution)
    .equals(
        share_form,
        ("by {}, {} and {}", cost_grows, payroll_grows, lag),
        using=[cost_grows, payroll_grows, lag],
    ),
)
share_course = exponential(share, constant=P(0) / W(0), times=amortizing, force=1 / s_bar(n))
throughout = [payroll_positive.at({}, always), shares.at({}, future)]
decreasing = part(
    Derivative(share, t) < 0,
    given=[aU(0) > 0, t >= 0],
    proof=chain(Derivative(share, t)).less_than(
        0, ("by {} and {}", shares, declines), using=[throughout, declines.at(share_course)]
    ),
)
section.theorem(
    "55",
    "The contribution as a share of payroll",
    [
        shares,
        decreasing,
        part(
            Eq(Limit(share, t, oo), P(0) / W(0)),
            proof=chain(Limit(share, t, oo)).equals(
                P(0) / W(0), ("by {} and {}", shares, settles), using=[throughout, settles.at(share_course)]
            ),
        ),
    ],
    given=on_payroll,
    using=[annuity.positive, annuity.accumulation_positive, payroll_positive.at({t: 0})],
)
section.difference(
    "decreasing-transcribed",
    "The share of payroll need not fall",
    Derivative(share, t) < 0,
    given=[on_payroll, t >= 0, simplest],
    says=(
        "Our copy says before (55) that it always falls. It rises if the plan starts with a surplus, even in "
        "this simple case: {} needs {}.",
        *(decreasing, aU(0) > 0),
    ),
)
