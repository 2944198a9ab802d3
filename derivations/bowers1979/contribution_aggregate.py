"""Section IV, (56)-(59): the aggregate cost method as amortization over a moving term."""

from typing import Any

from sympy import Eq, Ne, Rational

from symbolic_pensions import Section, chain, lambdify, part, substitute
from symbolic_pensions.actuarial.continuous.amortization import (
    aC,
    aF,
    aU,
    future_term,
    longest_term,
    mean_annuity,
)
from symbolic_pensions.actuarial.continuous.funding import P, Pa, aA, aV
from symbolic_pensions.actuarial.continuous.growth import a_bar, n, tau, theta
from symbolic_pensions.actuarial.continuous.methods import unit_credit
from symbolic_pensions.actuarial.continuous.plan import a, annuity_converges, delta, r, t

from . import average_age, income, terms
from .contribution_debt import outstanding
from .contribution_moving import remaining

section = Section("The aggregate cost method")

annuity = a_bar(future_term)
over_future_term = Eq(aC(t), P(t) + aU(t) / annuity)
rule = section.definition(
    "56",
    "Amortization over the future funding term",
    [over_future_term, future_term],
    says="This is a moving term. It has length 0 under initial funding, which is therefore left out.",
)

unfunded_benefits = aA(t) - aF(t)
aggregate_plan = (average_age.growing_plan, future_term > 0, over_future_term)
spread = section.theorem(
    "57",
    "All unfunded benefits are spread alike",
    Eq(aC(t), unfunded_benefits / annuity),
    given=aggregate_plan,
    using=terms.exists,
    proof=chain(aC(t))
    .equals((P(t) * annuity + aV(t) - aF(t)) / annuity, ("by {}", rule))
    .equals((Pa(t) + aV(t) - aF(t)) / annuity, ("by {}", terms.future_costs), using=terms.future_costs)
    .equals(unfunded_benefits / annuity, ("by {}", income.split), using=income.split),
)

mean = section.definition("mean-annuity", "Mean temporary annuity", mean_annuity(t))
steady = part(
    Eq(mean_annuity(t), annuity),
    proof=chain(mean_annuity(t)).equals(
        annuity, ("by {}", terms.future_costs), using=[terms.future_costs, average_age.normal_cost]
    ),
)
aggregate_rate = unfunded_benefits / mean_annuity(t)
section.theorem(
    "58",
    "The aggregate contribution",
    [
        steady,
        part(
            Eq(aC(t), aggregate_rate),
            given=aggregate_plan,
            using=[steady, average_age.normal_cost],
            proof=chain(aC(t)).equals(aggregate_rate, ("by {} and {}", spread, steady), using=spread),
        ),
    ],
    given=average_age.growing_plan,
    using=terms.exists,
    says="The aggregate method builds the same fund as a moving term, and converges in the same way.",
)

section.theorem(
    "59",
    "The aggregate method under any growth",
    Eq(P(t) + aU(t) / mean_annuity(t), aggregate_rate),
    given=[annuity_converges, Ne(P(t), 0), Ne(Pa(t), 0)],
    says="The amortization annuity may now vary with time.",
    proof=chain(P(t) + aU(t) / mean_annuity(t))
    .equals((Pa(t) + aV(t) - aF(t)) / mean_annuity(t), ("by {}", mean))
    .equals(aggregate_rate, ("by {}", income.split), using=income.split),
)

BASIS = {a: 30, r: 65, delta: Rational(6, 100), tau: Rational(4, 100), theta: Rational(2, 100)}


def unfunded_paths() -> dict[Any, tuple[Any, Any]]:
    paths = {
        "Fixed, 30 years": (outstanding, 30, 30),
        "Moving, 10 years": (remaining, 10, 40),
        ("Aggregate, {}", future_term): (remaining, unit_credit.of(future_term), 40),
        ("Moving, {}", longest_term): (remaining, longest_term, 40),
        "Moving, 30 years": (remaining, 30, 40),
    }
    return {
        name: (range(end + 1), lambdify(t, substitute(substitute(share, {n: term}), BASIS))(range(end + 1)))
        for name, (share, term, end) in paths.items()
    }


section.plot(
    "unfunded",
    "The unfunded liability under each kind of amortization",
    unfunded_paths,
    x_label="Years",
    y_label=aU(t) / aU(0),
    says="The force of interest is 6% and that of growth 4%, so a moving term of 20.3 years just pays the "
    "interest. The aggregate method is on unit credit from 30 to 65, with a future term of 18.5 years.",
)
