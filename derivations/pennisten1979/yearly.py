"""Equations (1), (4) and (5): two contributions differ by the interest on the gap between their funds."""

from sympy import Eq, Lambda

from symbolic_pensions import Section, chain, part, substitute, symbol
from symbolic_pensions.actuarial.continuous.plan import t
from symbolic_pensions.actuarial.discrete.interest import d, growth, i, v
from symbolic_pensions.actuarial.discrete.two_funds import C1, C2, F1, F2, dF1, dF2, net_d, net_i, outgo

section = Section(
    "Contributions and funds, year by year",
    (
        "Two methods fund the same pensions in the year that starts at time {}. Their contributions are "
        "arbitrary. Equation (4) comes first, because (1) and (5) are cases of it.",
        t,
    ),
)

interest = i > -1
METHODS = ((C1, F1, dF1), (C2, F2, dF2))
funds_roll = [Eq(F(t + 1), (F(t) + C(t) - outgo(t)) * (1 + i)) for C, F, _ in METHODS]
stationary = [Eq(F(t + 1), F(t)) for F in (F1, F2)]
growing = [Eq(F(t + 1), (1 + growth) * F(t)) for F in (F1, F2)]
extra_contribution, smaller_fund = C2(t) - C1(t), F1(t) - F2(t)

section.definition("discount", "Discount and growth", [v, d, dF1(t), dF2(t)])

balance = section.theorem(
    "balance",
    "Where a year's income goes",
    [
        part(
            Eq(C(t) + d * F(t), outgo(t) + v * dF(t)),
            given=rolls,
            proof=chain(C(t) + d * F(t))
            .equals(outgo(t) + v * F(t + 1) - F(t) + d * F(t), "discount the closing fund")
            .equals(outgo(t) + v * dF(t), ("as {}", Eq(1 - d, v))),
        )
        for (C, F, dF), rolls in zip(METHODS, funds_roll, strict=True)
    ],
    given=interest,
    says="The contribution and interest in advance pay the pensions, and the rest enlarges the fund. "
    "Pennisten takes this from Trowbridge (1952).",
)

any_year = section.theorem(
    "4",
    "Two contributions in any year",
    Eq(extra_contribution, d * smaller_fund + v * (dF2(t) - dF1(t))),
    given=[interest, funds_roll],
    says="A method pays more to make up for a smaller fund, and more again to build its fund faster.",
    proof=chain(extra_contribution)
    .equals(outgo(t) + v * dF2(t) - d * F2(t) - C1(t), ("by {}", balance[1]), using=[balance[1]])
    .equals(
        d * smaller_fund + v * (dF2(t) - dF1(t)),
        ("by {}; the pensions cancel", balance[0]),
        using=[balance[0]],
    ),
)

mature = section.theorem(
    "1",
    "Two contributions in a mature plan",
    Eq(extra_contribution, d * smaller_fund),
    given=[interest, funds_roll, stationary],
    says="Once neither fund moves, the method with the smaller fund pays the interest that it forgoes. "
    "Our copy has the opposite sign on the right; see the closing section.",
    proof=chain(extra_contribution)
    .equals(d * smaller_fund + v * (dF2(t) - dF1(t)), ("by {}", any_year), using=[any_year])
    .equals(d * smaller_fund, "neither fund grows"),
)

section.definition("net", "Rates net of growth", [net_i, net_d])

steady = section.theorem(
    "5",
    "Two contributions in steady growth",
    Eq(extra_contribution, net_d * smaller_fund),
    given=[interest, funds_roll, growth > -1, growing],
    says="When both funds grow at one rate, only interest net of that rate counts. The funds are those "
    "at the start of the year. Pennisten has growth from inflation alone, but its cause does not matter.",
    proof=chain(extra_contribution)
    .equals(d * smaller_fund + v * (dF2(t) - dF1(t)), ("by {}", any_year), using=[any_year])
    .equals((d - v * growth) * smaller_fund, "both funds grow at one rate")
    .equals(net_d * smaller_fund, "by definition"),
)

# In a mature plan nothing depends on the year, so the counterexample can be a few plain numbers.
level = {
    each: Lambda(t, symbol(f"level_{each}", each.notation.removesuffix("_{#1}")))
    for each in (outgo, C1, C2, F1, F2)
}
section.difference(
    "1-transcribed",
    "Equation (1) as transcribed",
    substitute(Eq(extra_contribution, d * (F2(t) - F1(t))), level),
    given=[
        interest,
        [substitute(rolls, level) for rolls in funds_roll],
        [each(t) > 0 for each in level.values()],
    ],
    says=(
        "This would ask the larger contribution of the method with the larger fund. The sign in {} is the "
        "one that Pennisten uses in {} and in his worked example. Here every amount is level, as in a "
        "mature plan, so we drop the year.",
        *(mature, any_year),
    ),
)
