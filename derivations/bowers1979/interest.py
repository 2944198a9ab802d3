"""The compound interest that the paper takes for granted, at a net force of any sign."""

from typing import Any

from sympy import Basic, Eq, Expr, Integral

from symbolic_pensions import Section, chain, part, step, symbol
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


def annuity(start: Expr | int, end: Expr) -> Expr:
    return Integral(v**u, (u, start, end))


section.theorem(
    "annuities-certain",
    "Annuities certain",
    [
        discount := part(
            Eq(theta * a_bar(n), 1 - v**n), proof=chain(theta * a_bar(n)).equals(1 - v**n, "integrate")
        ),
        accumulated := part(
            Eq(a_bar(n), v**n * s_bar(n)),
            proof=chain(a_bar(n)).equals(v**n * s_bar(n), ("put {} for {}", n - u, u)),
        ),
        deferred := part(
            Eq(a_bar(n + k) - a_bar(n), v**n * a_bar(k)),
            proof=chain(a_bar(n + k) - a_bar(n))
            .equals(annuity(n, n + k), "by definition")
            .equals(v**n * a_bar(k), ("put {} for {}", n + u, u)),
        ),
        to_s_bar := part(
            Eq(a_bar(n), s_bar_at(n, -theta)),
            proof=chain(a_bar(n)).equals(s_bar_at(n, -theta), "by definition"),
        ),
        to_a_bar := part(
            Eq(s_bar(n), a_bar_at(n, -theta)),
            proof=chain(s_bar(n)).equals(a_bar_at(n, -theta), "by definition"),
        ),
    ],
)

same_sign = section.theorem(
    "extra-years",
    "Two annuities differ as their terms do",
    Eq(n, k) | ((n - k) * (a_bar(n) - a_bar(k)) > 0),
    proof=[
        step(Eq(n, k) | ((n - k) * annuity(k, n) > 0), "a positive integrand"),
        chain(a_bar(n) - a_bar(k)).equals(annuity(k, n), "by definition"),
    ],
)


def corollary(claim: Basic, given: Basic) -> Any:
    return part(claim, given=given, proof=step(claim, ("by {}", same_sign), using=same_sign))


section.theorem(
    "longer-annuity",
    "The longer annuity is worth more",
    [
        worth_more := corollary(a_bar(n) > a_bar(k), given=n > k),
        longer := corollary(n > k, given=a_bar(n) > a_bar(k)),
        no_shorter := corollary(n >= k, given=a_bar(n) >= a_bar(k)),
    ],
)
