"""Section IV, (41)-(47): normal cost plus amortization over a fixed term."""

from sympy import Derivative, Eq, Integral, Lambda, exp

from symbolic_pensions import Section, chain, forall, part, step, substitute
from symbolic_pensions.actuarial.continuous.accrual import fully_accrued
from symbolic_pensions.actuarial.continuous.amortization import (
    aC,
    aF,
    aU,
    fixed_term,
    flexible_C,
    flexible_F,
    flexible_term,
    flexible_U,
    fund_equation,
    horizon,
    level_percent,
    longest_term,
    peak_time,
    percent,
)
from symbolic_pensions.actuarial.continuous.funding import P, aV
from symbolic_pensions.actuarial.continuous.growth import (
    a_bar,
    exponential_payroll,
    n,
    net_force,
    pensions_grow,
    tau,
    theta,
)
from symbolic_pensions.actuarial.continuous.methods import terminal
from symbolic_pensions.actuarial.continuous.plan import W, ages, annuity_converges, delta, t

from . import contribution_annuity as annuity
from . import contribution_debt as any_debt
from . import income, interest, ratios, terms
from .contribution_debt import debt, net_rate, outstanding, turns, within
from .interest import k

section = Section(
    "Amortization over a fixed term",
    "The fund and the contribution start as arbitrary functions of time. The fund obeys one differential "
    "equation throughout, and each rule for the contribution then fixes it.",
    hints={n: [15, 30]},
)

funded_plan = (annuity_converges, fully_accrued)
term = (t, 0, n)
payment = aU(0) / a_bar(n)
unfunded = {debt: Lambda(t, aU(t))}

section.definition("unfunded", "Unfunded liability", aU(t))

payroll_grows, cost_grows = ratios.payroll_grows, terms.steady_growth[1]
payroll_positive = section.theorem(
    "payroll-positive",
    "There is a payroll",
    W(t) > 0,
    given=ages,
    proof=step(W(t) > 0, "a positive integrand"),
)
future_payroll = Integral(exp(-delta * t) * W(t), term)
payroll_value = section.theorem(
    "payroll-value",
    "Value of the payroll over the term",
    Eq(future_payroll, W(0) * a_bar(n)),
    given=[exponential_payroll, net_force],
    proof=chain(future_payroll)
    .equals(Integral(exp(-delta * t) * exp(tau * t) * W(0), term), ("by {}", payroll_grows))
    .equals(W(0) * a_bar(n), "by definition"),
)

level = part(
    Eq(aC(t), P(t) + payment * exp(tau * t)),
    proof=[
        chain(aU(0)).equals(percent / 100 * W(0) * a_bar(n), ("by {}", payroll_value), using=payroll_value),
        chain(aC(t))
        .equals(P(t) + percent / 100 * W(0) * exp(tau * t), ("by {}", payroll_grows), using=payroll_grows)
        .equals(P(t) + payment * exp(tau * t), ("eliminate {}", percent)),
    ],
)
growing = part(
    Eq(aC(t), (P(0) + payment) * exp(tau * t)),
    given=pensions_grow,
    proof=chain(aC(t)).equals(
        (P(0) + payment) * exp(tau * t), ("by {} and {}", level, cost_grows), using=[level, cost_grows]
    ),
)
constant = part(
    Eq(aC(t) / W(t), (P(0) + payment) / W(0)),
    given=[ages, pensions_grow],
    using=[payroll_positive, payroll_positive.at({t: 0})],
    proof=chain(aC(t) / W(t)).equals(
        (P(0) + payment) / W(0), ("by {} and {}", growing, payroll_grows), using=[growing, payroll_grows]
    ),
)
section.theorem(
    "41",
    "Amortization as a level share of payroll",
    [level, growing, constant],
    given=[annuity_converges, exponential_payroll, net_force, n > 0, level_percent, within],
    using=annuity.positive,
    says=("On top of the normal cost, {} percent of payroll pays off {} in {} years.", percent, aU(0), n),
)

fund = section.definition(
    "42",
    "Growth of the fund",
    fund_equation(horizon),
    says="The active members' fund gains contributions and interest, and buys each new pension.",
)

shortfall = section.theorem(
    "unfunded-growth",
    "Growth of the unfunded liability",
    Eq(Derivative(aU(t), t), delta * aU(t) - (aC(t) - P(t))),
    given=[funded_plan, fund_equation(horizon).args[0]],
    says="It grows with interest, and falls by what is paid above the normal cost.",
    proof=chain(Derivative(aU(t), t))
    .equals(Derivative(aV(t), t) - aF(t).diff(t), "by definition")
    .equals(
        delta * aU(t) - (aC(t) - P(t)),
        ("subtract {} from {}", fund, income.allocation),
        using=income.allocation,
    ),
)

amortized = (funded_plan, n > 0, fund_equation(n), fixed_term)
slope = delta * aU(t) - payment * exp(tau * t)
dynamics = section.theorem(
    "43",
    "The unfunded liability under a fixed term",
    forall(Eq(Derivative(aU(t), t), slope), term),
    given=amortized,
    says=("From here on the contribution is that of {}.", level),
    proof=chain(Derivative(aU(t), t), term).equals(slope, ("by {}", shortfall), using=shortfall.at({}, term)),
)

balance = part(
    Eq(aU(t), aU(0) * outstanding),
    given=within,
    proof=chain(aU(t)).equals(
        aU(0) * outstanding,
        ("by {} and {}", dynamics, any_debt.fixed),
        using=[dynamics, any_debt.fixed.at(unfunded)],
    ),
)
section.theorem(
    "44",
    "The outstanding balance",
    [
        balance,
        part(
            Eq(aF(n), aV(n)),
            says="The plan is fully funded at the end of the term.",
            proof=step(Eq(aU(n), 0), ("by {}", balance), using=balance.at({t: n})),
        ),
    ],
    given=[amortized, net_force],
    says="This holds whether interest is above growth, equal to it or below it.",
)

time_is_left = annuity.positive.at({n: n - t})
relative = section.theorem(
    "45",
    "Interest against amortization",
    Eq(Derivative(aU(t), t), aU(t) * net_rate),
    given=[amortized, net_force, t >= 0, t < n],
    proof=chain(Derivative(aU(t), t))
    .equals(slope, ("by {}", dynamics), using=dynamics)
    .equals(aU(t) * net_rate, ("by {}", balance), using=[balance, time_is_left]),
)

section.theorem(
    "peak-exists",
    "When the instalment catches up with the interest",
    n > longest_term,
    given=[net_force, n > 0, 1 / a_bar(n) < delta],
    says=(
        "By {} it does so at the time {}. This is within the term if the first instalment falls short.",
        *(annuity.just_interest, Eq(peak_time, n - longest_term)),
    ),
    using=annuity.long_term,
    proof=[
        step(
            a_bar(n) > a_bar(longest_term),
            ("by {} and {}", annuity.long_term, annuity.just_interest),
            using=[annuity.positive, annuity.just_interest],
        ),
        step(n > longest_term, ("by {}", interest.longer), using=interest.longer.at({k: longest_term})),
    ],
)

owed = step(aU(t) > 0, ("by {}", balance), using=[balance, annuity.positive, time_is_left])
both_left = [time_is_left, annuity.positive.at({n: n - peak_time})]
by_worth = ("by {}", interest.worth_more)
by_relative = ("by {}", relative)
rises = part(
    Derivative(aU(t), t) > 0,
    given=[t >= 0, t < peak_time],
    proof=[
        owed,
        step(net_rate > 0, by_worth, using=[both_left, interest.worth_more.at({n: n - t, k: n - peak_time})]),
        step(Derivative(aU(t), t) > 0, by_relative, using=relative),
    ],
)
falls = part(
    Derivative(aU(t), t) < 0,
    given=[peak_time < t, t < n],
    proof=[
        owed,
        step(net_rate < 0, by_worth, using=[both_left, interest.worth_more.at({n: n - peak_time, k: n - t})]),
        step(Derivative(aU(t), t) < 0, by_relative, using=relative),
    ],
)
greatest = part(
    aU(t) <= aU(peak_time),
    given=within,
    proof=chain(aU(t))
    .equals(aU(0) * outstanding, ("by {}", balance), using=balance)
    .at_most(
        aU(0) * substitute(outstanding, {t: peak_time}),
        ("by {}", any_debt.highest),
        using=[annuity.positive, any_debt.highest],
    )
    .equals(aU(peak_time), ("by {}", balance), using=balance.at({t: peak_time})),
)
section.theorem(
    "unfunded-peak",
    "The unfunded liability may rise before it falls",
    [rises, falls, greatest],
    given=[amortized, net_force, turns, aU(0) > 0],
)

# A counterexample under terminal funding, with interest equal to growth, is short enough to print.
simplest = (Eq(theta, 0), *terminal.facts)
section.difference(
    "peak-transcribed",
    "The unfunded liability need not rise at first",
    Derivative(aU(t), t) > 0,
    given=[amortized, net_force, turns, t >= 0, t < peak_time, simplest],
    says=(
        "Our copy says after (45) that it rises until {}. It falls if the plan starts with a surplus, even "
        "under terminal funding with interest equal to growth: {} needs {}.",
        *(peak_time, rises, aU(0) > 0),
    ),
)

flexible = section.definition(
    "46",
    "Amortization reset at every moment",
    [flexible_term, flexible_U(t)],
    says=(
        "What is unfunded is spread over what is left of the term. At time {} nothing is left, so the rule "
        "runs up to any earlier time {}.",
        *(n, horizon),
    ),
)

span = (t, 0, horizon)
reset = (funded_plan, horizon < n, fund_equation(horizon, flexible_F, flexible_C), flexible_term)
flexible_dynamics = section.theorem(
    "47",
    "The unfunded liability when amortization is reset",
    forall(Eq(Derivative(flexible_U(t), t), flexible_U(t) * net_rate), span),
    given=reset,
    proof=chain(Derivative(flexible_U(t), t), span).equals(
        flexible_U(t) * net_rate,
        ("by {} and {}", shortfall, flexible),
        using=shortfall.at({aF: flexible_F, aC: flexible_C}, span),
    ),
)

same_debt = part(
    Eq(flexible_U(t), aU(t)),
    proof=chain(flexible_U(t))
    .equals(
        flexible_U(0) * outstanding,
        ("by {} and {}", flexible_dynamics, any_debt.reset),
        using=[flexible_dynamics, any_debt.reset.at({debt: Lambda(t, flexible_U(t))})],
    )
    .equals(aU(t), ("by {}", balance), using=balance),
)
section.theorem(
    "flexible-equals-fixed",
    "Resetting changes nothing",
    [
        same_debt,
        part(
            Eq(flexible_C(t), aC(t)),
            proof=chain(flexible_C(t))
            .equals(P(t) + aU(t) / a_bar(n - t), ("by {} and {}", flexible, same_debt), using=same_debt)
            .equals(aC(t), ("by {}", balance), using=balance),
        ),
    ],
    given=[amortized, reset, net_force, Eq(flexible_F(0), aF(0)), t >= 0, t <= horizon],
    says="The model has no gains or losses to spread, so the two rules ask for the same contributions.",
)
