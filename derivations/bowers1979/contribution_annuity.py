"""Section IV: when an instalment of amortization covers the interest on the debt."""

from sympy import Eq, Ne, exp

from symbolic_pensions import Section, chain, part, step
from symbolic_pensions.actuarial.continuous.amortization import longest_term
from symbolic_pensions.actuarial.continuous.growth import a_bar, n, net_force, s_bar, tau, theta
from symbolic_pensions.actuarial.continuous.plan import delta

from . import interest
from .interest import k

section = Section(
    "Instalments against interest",
    (
        "A debt of 1 is paid off in {} years by instalments that start at {} a year and grow with the "
        "payroll. The first instalments need not cover the interest.",
        *(n, 1 / a_bar(n)),
    ),
    hints={n: [15, 30]},
)

short_term = 1 / a_bar(n) > delta

section.theorem(
    "annuity-reciprocals",
    "Instalment and sinking fund",
    [
        positive := part(a_bar(n) > 0, proof=step(a_bar(n) > 0, "a positive integrand")),
        accumulation_positive := part(s_bar(n) > 0, proof=step(s_bar(n) > 0, "likewise")),
        reciprocals := part(
            Eq(1 / a_bar(n) - theta, 1 / s_bar(n)),
            using=[positive, accumulation_positive],
            proof=chain(1 / a_bar(n) - theta)
            .equals(exp(-theta * n) / a_bar(n), ("by {}", interest.discount), using=interest.discount)
            .equals(1 / s_bar(n), ("by {}", interest.accumulated), using=interest.accumulated),
        ),
    ],
    given=n > 0,
)

section.definition("longest-term", "The term that just pays the interest", longest_term)

positive_forces = (delta > 0, tau > 0)
section.theorem(
    "interest-only",
    "The instalment for that term",
    [
        just_interest := part(
            Eq(delta * a_bar(longest_term), 1),
            proof=step(Eq(exp(-theta * longest_term), tau / delta), ("then use {}", interest.discount)),
            using=interest.discount.at({n: longest_term}),
        ),
        part(longest_term > 0, proof=step(longest_term > 0, "the logarithm increases")),
    ],
    given=[net_force, positive_forces],
)

convergence = section.theorem(
    "convergence-bound",
    "When the instalment exceeds the interest",
    [
        part(
            short_term,
            given=[positive_forces, n < longest_term],
            using=[positive, just_interest],
            proof=step(
                a_bar(n) < a_bar(longest_term),
                ("by {}; then use {}", interest.worth_more, just_interest),
                using=interest.worth_more.at({n: longest_term, k: n}),
            ),
        ),
        part(
            n < longest_term,
            given=[positive_forces, short_term],
            says="The bound cannot be improved.",
            proof=[
                step(
                    a_bar(n) < a_bar(longest_term), ("by {}", just_interest), using=[positive, just_interest]
                ),
                step(
                    n < longest_term,
                    ("by {}", interest.longer),
                    using=interest.longer.at({n: longest_term, k: n}),
                ),
            ],
        ),
        part(
            short_term,
            given=(delta <= 0) | (tau <= 0),
            says="Without interest, or without growth, any term will do.",
            using=[positive, accumulation_positive],
            proof=chain(1 / a_bar(n) - delta).equals(
                1 / s_bar(n) - tau, ("by {}", reciprocals), using=reciprocals
            ),
        ),
    ],
    given=[net_force, n > 0],
    says="This is the condition that the paper gives after (52) for a moving term to converge.",
)
long_term = section.theorem(
    "long-term",
    "A longer term needs interest and growth",
    [
        part(delta > 0, proof=step(delta > 0, using=positive)),
        part(tau > 0, proof=step(tau > 0, using=[positive, accumulation_positive, reciprocals])),
    ],
    given=[net_force, n > 0, 1 / a_bar(n) <= delta],
)
section.difference(
    "bound-transcribed",
    "The bound on the term needs positive forces",
    n < 1 / delta,
    given=[net_force, n > 0, Eq(delta, tau), Ne(delta, 0), short_term],
    says=(
        "Our copy gives the bound after (52) with no condition on the forces. Under negative interest every "
        "term converges and none meets it. See {}.",
        convergence,
    ),
)
