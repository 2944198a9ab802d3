"""The compound interest that the paper takes for granted, at a net force of any sign."""

from sympy import Eq, Integral

from symbolic_pensions import Section, chain, part, symbol
from symbolic_pensions.actuarial.continuous.growth import a_bar, a_bar_at, n, s_bar, s_bar_at, theta, v
from symbolic_pensions.actuarial.continuous.plan import u

section = Section(
    "Compound interest at the net force",
    ("The net force {} may have either sign. Any other force is written after the angle.", theta),
)

k = symbol("k", meaning="a second term in years")

section.definition(
    "compound-interest",
    "Discount and annuities certain",
    [v, a_bar(n), s_bar(n)],
    says=("At {} both annuities equal their term.", Eq(theta, 0)),
)

section.theorem(
    "annuities-certain",
    "Annuities certain",
    [
        discount := part(Eq(theta * a_bar(n), 1 - v**n)),
        accumulated := part(Eq(a_bar(n), v**n * s_bar(n))),
        deferred := part(Eq(a_bar(n + k) - a_bar(n), v**n * a_bar(k))),
        to_s_bar := part(Eq(a_bar(n), s_bar_at(n, -theta))),
        to_a_bar := part(Eq(s_bar(n), a_bar_at(n, -theta))),
    ],
)

extra_years = chain(a_bar(n) - a_bar(k)).equals(Integral(v**u, (u, k, n)), "by definition")
section.theorem(
    "longer-annuity",
    "The longer annuity is worth more",
    [
        worth_more := part(
            a_bar(n) > a_bar(k), given=n > k, proof=extra_years.greater_than(0, "a positive integrand")
        ),
        longer := part(n > k, given=a_bar(n) > a_bar(k), proof=extra_years),
        no_shorter := part(n >= k, given=a_bar(n) >= a_bar(k), proof=extra_years),
    ],
)
