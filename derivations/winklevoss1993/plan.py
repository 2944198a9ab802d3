"""The plan as a whole: aggregate methods, gains and losses, and supplemental costs."""

from typing import Any

from sympy import Eq, Expr, Lambda, Ne, Sum

from symbolic_pensions import Section, chain, forall, function, part, quantity, symbol
from symbolic_pensions.actuarial.discrete.ages import j, k, n, r, t, x
from symbolic_pensions.actuarial.discrete.aggregate import (
    AGGREGATE_NC,
    AGGREGATE_TC,
    YEARS_SHARE,
    accrued_of,
    lives,
    of_member,
)
from symbolic_pensions.actuarial.discrete.benefits import B
from symbolic_pensions.actuarial.discrete.cost_methods import METHODS
from symbolic_pensions.actuarial.discrete.interest import a_certain_growing, growth, i, v
from symbolic_pensions.actuarial.discrete.members import age_of, entry_age_of, h, members, over_members
from symbolic_pensions.actuarial.discrete.supplemental import (
    SC_AB,
    SC_CD,
    SC_CP,
    SC_dollar,
    SC_percent,
    ULB_dollar,
    ULB_percent,
    arising_age,
    shortfall,
)
from symbolic_pensions.actuarial.discrete.survival import npT, pT
from symbolic_pensions.actuarial.discrete.unfunded import (
    UL,
    AL_plan,
    Assets,
    Cont,
    NC_plan,
    asset_loss,
    benefits_paid,
    expected_AL,
    expected_assets,
    expected_UL,
    liability_loss,
    loss,
)

from .assumptions import interest, pension_converges

section = Section(
    "The plan as a whole",
    (
        "A sign such as {} is a total over the census, in which member {} counts {} times.",
        AGGREGATE_NC["BP"].definition.as_numer_denom()[1],
        h,
        lives(h),
    ),
)

aggregate_costs = section.definition("aggregate-costs", "Aggregate normal costs", list(AGGREGATE_NC.values()))
total_costs = section.definition(
    "total-costs",
    "Aggregate costs with the supplemental cost built in",
    [cost(t) for cost in AGGREGATE_TC.values()],
)

_KINDS = {"NC": "normal cost", "AL": "liability"}


def _own(kind: str, code: str) -> Expr:
    """The normal cost or liability of the people for whom member 1 stands, by the individual method."""
    method = METHODS[code]
    named = quantity(
        f"member_{kind}_{code}",
        h,
        of_member(getattr(method, kind)(x)),
        rf"{{}}^{{{code}\,r}}({kind})^{{[#1]}}",
        f"{_KINDS[kind]} at a member's own ages, pay and pension ({method.title})",
    )
    return lives(1) * named(1)


def _reduces(code: str, normal_given: Any = (), total_given: Any = ()) -> list[Any]:
    cost, liability = _own("NC", code), _own("AL", code)
    spread = cost + YEARS_SHARE[code] * (liability - Assets(t))
    reason = ("each total of {} and {} has one term", aggregate_costs, total_costs)
    return [
        part(
            Eq(AGGREGATE_NC[code], cost),
            given=normal_given,
            proof=chain(AGGREGATE_NC[code]).equals(cost, reason),
        ),
        part(
            Eq(AGGREGATE_TC[code](t), spread),
            given=total_given,
            proof=chain(AGGREGATE_TC[code](t)).equals(spread, reason),
        ),
    ]


_pension = accrued_of(1, r)
section.theorem(
    "aggregate-methods",
    "A plan of one member",
    [
        _reduces("AB", Ne(_pension, 0), Ne(_pension, accrued_of(1, age_of(1)))),
        *map(_reduces, ("BD", "BP", "CD", "CP")),
    ],
    given=[interest, pension_converges, Eq(members, 1), entry_age_of(1) <= age_of(1), age_of(1) < r],
    says="Each aggregate normal cost is then the individual one. The total cost adds a share of the unfunded "
    "liability, and so is the individual cost too when the fund equals the liability.",
    hints={entry_age_of: Lambda(h, 30), age_of: Lambda(h, 47)},
)

losses = section.definition(
    "losses",
    "Unfunded liability and losses",
    [
        UL(t),
        expected_AL(t + 1),
        expected_assets(t + 1),
        expected_UL(t + 1),
        loss(t),
        liability_loss(t),
        asset_loss(t),
    ],
    says="Cash moves at the start of the year.",
)

_earned = symbol("earned", r"i^{*}", "rate that the fund in fact earns")
_owed = function("owed", "L^{[#1]}_{#2}", "a member's liability, by year, as foreseen at the start")
_cost = function("cost", "K^{[#1]}", "a member's normal cost for the year")
_stayed = function("stayed", r"\ell^{*}_{#1}", "how many of them are in fact still there a year later")
_revalued = function("revalued", "L^{*[#1]}", "a member's liability as in fact valued a year later")
_invested = Assets(t) + Cont(t) - benefits_paid(t)
_planned = i * UL(t) - (Cont(t) - NC_plan(t)) * (1 + i)
_foreseen = lives(h) * pT(age_of(h))
_by_exits = over_members((_stayed(h) - _foreseen) * _owed(h, t + 1))
_by_revaluation = over_members(_stayed(h) * (_revalued(h) - _owed(h, t + 1)))

section.theorem(
    "gain-and-loss",
    "The sources of a change in the unfunded liability",
    [
        part(
            Eq(UL(t + 1) - UL(t), _planned + liability_loss(t) + asset_loss(t)),
            says="It grows with interest, falls by what is paid beyond the normal cost, and takes both kinds "
            "of loss.",
            proof=chain(UL(t + 1) - UL(t))
            .equals(expected_UL(t + 1) - UL(t) + loss(t), ("by {}", losses))
            .equals(_planned + loss(t), "benefits leave both sides alike")
            .equals(_planned + liability_loss(t) + asset_loss(t)),
        ),
        part(
            Eq(asset_loss(t), (i - _earned) * _invested),
            given=[Eq(Assets(t + 1), _invested * (1 + _earned))],
            says="The loss on assets is the interest that was not earned.",
            proof=chain(asset_loss(t))
            .equals(_invested * (1 + i) - _invested * (1 + _earned))
            .equals((i - _earned) * _invested),
        ),
        part(
            Eq(liability_loss(t), _by_exits + _by_revaluation),
            given=[
                Eq(AL_plan(t), over_members(lives(h) * _owed(h, t))),
                Eq(NC_plan(t), over_members(lives(h) * _cost(h))),
                Eq(AL_plan(t + 1), over_members(_stayed(h) * _revalued(h))),
                Eq(benefits_paid(t), 0),
                forall(
                    Eq((_owed(h, t) + _cost(h)) * (1 + i), pT(age_of(h)) * _owed(h, t + 1)), (h, 1, members)
                ),
            ],
            says="For a closed group of active members, under any method whose liability rolls forward, the "
            "loss on liabilities comes from too few exits and from revaluing those who stay, as after a "
            "large rise in pay.",
            proof=chain(liability_loss(t))
            .equals(
                AL_plan(t + 1) - over_members(lives(h) * (_owed(h, t) + _cost(h)) * (1 + i)),
                ("by {}", losses),
            )
            .equals(AL_plan(t + 1) - over_members(_foreseen * _owed(h, t + 1)), "roll each liability forward")
            .equals(
                _by_exits + _by_revaluation, "add and take away the foreseen liability of those who stay"
            ),
        ),
    ],
)

instalments = section.definition(
    "supplemental",
    "Explicit supplemental costs",
    [SC_dollar(j), SC_percent(j), a_certain_growing(n), ULB_dollar(j), ULB_percent(j)],
)


def _paid_off(balance: Any, instalment: Any, *given: Any) -> Any:
    paid = Sum(instalment(k) * v**k, (k, 0, n - 1))
    return part(
        Eq(balance(n), 0),
        given=given,
        proof=chain(balance(n))
        .equals((shortfall - paid) * (1 + i) ** n, ("by {}", instalments))
        .equals(0, "the sum cancels the annuity in the instalment"),
    )


section.theorem(
    "supplemental-cost",
    "The instalments pay off their balance",
    [_paid_off(ULB_dollar, SC_dollar), _paid_off(ULB_percent, SC_percent, growth > -1)],
    given=[interest, n >= 1],
    says="Nothing is owed after the last instalment, whether they are level or grow with the payroll.",
)

section.definition("implicit", "Implicit supplemental costs", [SC_AB(x), SC_CD(x), SC_CP(x)])


def _worth_the_shortfall(cost: Any, *given: Any) -> Any:
    value = Sum(cost(k) * npT(arising_age, k - arising_age) * v ** (k - arising_age), (k, arising_age, r - 1))
    return part(
        Eq(value, shortfall),
        given=given,
        proof=chain(value).equals(shortfall, "the sum cancels the denominator"),
    )


section.theorem(
    "implicit-cost",
    "Implicit costs are paid off by retirement",
    [
        _worth_the_shortfall(SC_AB, pension_converges, Ne(B(r), B(arising_age))),
        _worth_the_shortfall(SC_CD),
        _worth_the_shortfall(SC_CP),
    ],
    given=[interest, arising_age < r],
)
