"""Accounting, asset values and health benefits."""

from sympy import And, Eq, Max, Min, Sum, oo

from symbolic_pensions import Section, chain, converges, forall, part, symbol
from symbolic_pensions.actuarial.discrete.accounting import ABO, PBO, interest_cost, service_cost
from symbolic_pensions.actuarial.discrete.ages import j, k, n, t, x, y
from symbolic_pensions.actuarial.discrete.assets import (
    BV,
    CG,
    MV,
    AV_average_ratio,
    AV_corridor,
    AV_moving_average,
    AV_weighted,
    AV_write_up,
    corridor,
    market_weight,
)
from symbolic_pensions.actuarial.discrete.benefits import (
    averaging,
    career_average,
    final_average,
    final_pay,
)
from symbolic_pensions.actuarial.discrete.cost_methods import AL_BD, AL_BP, NC_BD
from symbolic_pensions.actuarial.discrete.health import (
    PVFB_health,
    a_health,
    health_cost,
    later_health_cost,
    trend,
)
from symbolic_pensions.actuarial.discrete.interest import i, v
from symbolic_pensions.actuarial.discrete.survival import npm, pT
from symbolic_pensions.actuarial.discrete.unfunded import Cont, benefits_paid

from .assumptions import interest, salary_does_not_fall, valuation
from .methods import recursion
from .order import accrues_late, lagging, on_formula, order

section = Section("Accounting, assets and health benefits")

obligations = section.definition(
    "obligations", "The measures of SFAS 87", [ABO(x), PBO(x), service_cost(x), interest_cost(x)]
)

_next = PBO(x) + service_cost(x) + interest_cost(x)
section.theorem(
    "accounting",
    "The obligations",
    [
        part(
            Eq(_next, pT(x) * PBO(x + 1)),
            proof=chain(_next)
            .equals((AL_BD(x) + NC_BD(x)) * (1 + i), ("by {}", obligations))
            .equals(pT(x) * PBO(x + 1), ("by {}", recursion[2]), using=[recursion[2]]),
        ),
        part(
            ABO(x) <= PBO(x),
            given=[salary_does_not_fall, on_formula(final_pay)],
            says="First, a final pay plan.",
            proof=chain(ABO(x)).at_most(PBO(x), ("by {}", order[3]), using=[order[3]]),
        ),
        part(
            ABO(x) <= PBO(x),
            given=[salary_does_not_fall, on_formula(career_average)],
            says="Next, a career average plan.",
            proof=chain(ABO(x))
            .equals(AL_BP(x), "the pension accrues with pay")
            .at_most(PBO(x), ("by {}", order[0]), using=[order[0]]),
        ),
        part(
            ABO(x) <= PBO(x),
            given=[salary_does_not_fall, on_formula(final_average), x - y >= averaging],
            says="Last, a final average plan with enough years to average.",
            proof=accrues_late(lagging[1]),
        ),
    ],
    given=valuation,
    says="The projected obligation grows by the service and interest costs. While salary does not fall, it "
    "is at least the accumulated one.",
)

values = section.definition(
    "assets",
    "Five values of a fund",
    [CG(t), AV_weighted(t), AV_average_ratio(t), AV_moving_average(t), AV_write_up(t), AV_corridor(t)],
)

_unrecognised = Sum((n - j) / n * CG(t - j), (j, 1, n - 1))
section.theorem(
    "asset-values",
    "Where the smoothed values lie",
    [
        part(
            Eq(AV_moving_average(t), MV(t) - _unrecognised),
            given=[n >= 1],
            says="The moving average takes in each capital gain by equal yearly shares.",
            proof=chain(AV_moving_average(t))
            .equals(
                MV(t) - Sum(CG(t - k), (k, 1, j), (j, 0, n - 1)) / n, "each value lacks the gains made since"
            )
            .equals(MV(t) - _unrecognised, "count how often each gain occurs"),
        ),
        part(
            And((1 - corridor) * MV(t) <= AV_corridor(t), AV_corridor(t) <= (1 + corridor) * MV(t)),
            given=[corridor >= 0],
        ),
        part(
            And(Min(BV(t), MV(t)) <= AV_weighted(t), AV_weighted(t) <= Max(BV(t), MV(t))),
            given=[market_weight >= 0, market_weight <= 1],
        ),
        part(
            Eq(AV_average_ratio(t), MV(t)),
            given=[n >= 1, forall(Eq(MV(t - j) / BV(t - j), MV(t) / BV(t)), (j, 0, n - 1))],
            says="The average ratio smooths nothing while market and book value move together.",
        ),
        part(
            Eq(AV_write_up(t + 1), (AV_write_up(t) + Cont(t) - benefits_paid(t)) * (1 + i)),
            given=[interest, t >= 0],
            proof=chain(AV_write_up(t + 1)).equals(
                (AV_write_up(t) + Cont(t) - benefits_paid(t)) * (1 + i), "split off the last year"
            ),
        ),
    ],
)

health = section.definition(
    "health", "Health benefits", [later_health_cost(x, n), a_health(x), PVFB_health(x)]
)

_net = symbol("net_interest", r"i_{\eta}", "rate of interest net of the health trend")
_at_net = Sum(health_cost(k) * npm(x, k - x) * (1 + _net) ** (x - k), (k, x, oo))
section.theorem(
    "health-annuity",
    "A level trend is a change of interest",
    Eq(a_health(x), _at_net),
    given=[interest, trend > -1, Eq(_net, (1 + i) / (1 + trend) - 1), converges(a_health(x))],
    proof=chain(a_health(x))
    .equals(Sum(health_cost(k) * npm(x, k - x) * ((1 + trend) * v) ** (k - x), (k, x, oo)), ("by {}", health))
    .equals(_at_net, "join trend and discount"),
)
