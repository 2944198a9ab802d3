"""Annuities."""

from sympy import Eq, Sum, oo

from symbolic_pensions import Section, chain, converges, forall, part, quantity
from symbolic_pensions.actuarial.discrete.ages import j, k, n, x
from symbolic_pensions.actuarial.discrete.annuities import (
    a_certain_and_life,
    a_deferred,
    a_due,
    a_temporary,
    aT,
    endowment,
    saT,
)
from symbolic_pensions.actuarial.discrete.interest import a_certain, d, v
from symbolic_pensions.actuarial.discrete.payment_forms import (
    a_cash_refund,
    a_contingent,
    a_installment_refund,
    a_joint,
    a_joint_survivor,
    a_mthly_exact,
    a_mthly_woolhouse,
    a_spouse,
    l_spouse,
    payments_per_year,
    refund,
    spouse_age,
    survivor_share,
)
from symbolic_pensions.actuarial.discrete.salary import s
from symbolic_pensions.actuarial.discrete.survival import l, npm, npT, pm, pT

from .assumptions import interest

section = Section("Annuities", "Every annuity pays 1 a year in advance. Two lives are independent.")

section.definition("discount", "Interest and survival", [v, d, npm(x, n), npT(x, n), endowment(x, n)])
section.definition(
    "annuities",
    "Annuities on one life",
    [a_certain(n), a_due(x), a_temporary(x, n), a_deferred(x, n), a_certain_and_life(x, n)],
)
section.definition("service-annuities", "Annuities during service", [aT(x, n), saT(x, n)])
section.definition(
    "two-lives",
    "Annuities on two lives",
    [a_joint(x, spouse_age), a_joint_survivor(x, spouse_age), a_contingent(x, spouse_age)],
)
section.definition("refunds", "Refund annuities", [a_cash_refund(x), a_installment_refund(x)])

_m = payments_per_year
_missed = quantity(
    "woolhouse_error",
    x,
    a_mthly_exact(x, _m) - a_mthly_woolhouse(x, _m),
    r"\varepsilon_{#1}",
    "what Woolhouse's formula leaves out of the exact annuity",
)
instalments = section.definition(
    "instalments", "Several payments a year", [a_mthly_exact(x, _m), a_mthly_woolhouse(x, _m), _missed(x)]
)

_life = converges(a_due(x))
_joint, _spouse = a_joint(x, spouse_age), a_spouse(spouse_age)
_both = [_life, converges(_spouse), converges(_joint)]

relations = section.theorem(
    "annuity-relations",
    "Relations between annuities",
    [
        part(
            Eq(a_temporary(x, n) + a_deferred(x, n), a_due(x)),
            given=[_life, n >= 0],
            proof=chain(a_temporary(x, n) + a_deferred(x, n)).equals(a_due(x), "join the two ranges"),
        ),
        part(
            Eq(a_certain_and_life(x, n), a_certain(n) + endowment(x, n) * a_due(x + n)),
            given=[_life, n >= 0],
            proof=chain(a_deferred(x, n)).equals(
                endowment(x, n) * a_due(x + n), "take out interest and survival for the term"
            ),
        ),
        part(
            Eq(a_certain_and_life(x, n), a_due(x) + Sum(v**k * (1 - npm(x, k)), (k, 0, n - 1))),
            given=[_life, n >= 0],
            says="The guarantee costs the payments made after death.",
            proof=chain(a_certain_and_life(x, n))
            .equals(a_due(x) + a_certain(n) - a_temporary(x, n), "split the life annuity")
            .equals(a_due(x) + Sum(v**k * (1 - npm(x, k)), (k, 0, n - 1)), "subtract term by term"),
        ),
        part(
            Eq(
                a_joint_survivor(x, spouse_age),
                survivor_share * (a_due(x) + _spouse) + (1 - 2 * survivor_share) * _joint,
            ),
            given=_both,
            proof=chain(a_joint_survivor(x, spouse_age)).equals(
                survivor_share * (a_due(x) + _spouse) + (1 - 2 * survivor_share) * _joint, "expand the term"
            ),
        ),
        part(
            Eq(a_contingent(x, spouse_age), a_due(x) + survivor_share * (_spouse - _joint)),
            given=_both,
            proof=chain(a_contingent(x, spouse_age)).equals(
                a_due(x) + survivor_share * (_spouse - _joint), "expand the term"
            ),
        ),
        part(
            Eq(a_due(x), 1 + v * pm(x) * a_due(x + 1)),
            given=[_life],
            proof=chain(a_due(x)).equals(1 + v * pm(x) * a_due(x + 1), "split off the first payment"),
        ),
        part(
            Eq(aT(x, n), 1 + v * pT(x) * aT(x + 1, n - 1)),
            given=[n >= 1],
            proof=chain(aT(x, n)).equals(1 + v * pT(x) * aT(x + 1, n - 1), "split off the first payment"),
        ),
        part(
            Eq(s(x) * saT(x, n), s(x) + v * pT(x) * s(x + 1) * saT(x + 1, n - 1)),
            given=[n >= 1],
            proof=chain(s(x) * saT(x, n)).equals(
                s(x) + v * pT(x) * s(x + 1) * saT(x + 1, n - 1), "split off the first salary"
            ),
        ),
        part(
            Eq(d * a_certain(n), 1 - v**n),
            given=[n >= 0],
            proof=chain(d * a_certain(n))
            .equals(Sum(v**k - v ** (k + 1), (k, 0, n - 1)), ("as {}", Eq(d, 1 - v)))
            .equals(1 - v**n, "the sum telescopes"),
        ),
    ],
    given=[interest],
    hints={spouse_age: [38, 55], l_spouse: "life"},
)

_missed_later = endowment(x, 1) * _missed(x + 1)
_payment = v ** (j / _m) * l(x + j / _m) / l(x)
_first_year = Sum(_payment, (j, 0, _m - 1)) / _m
_by_woolhouse = 1 - (_m - 1) / (2 * _m) * (1 - endowment(x, 1))
_above_the_line = Sum(_payment - (1 - j / _m) - j / _m * endowment(x, 1), (j, 0, _m - 1)) / _m
section.theorem(
    "woolhouse",
    "What Woolhouse's formula leaves out",
    Eq(_missed(x), _above_the_line + _missed_later),
    given=[interest, _life, converges(a_mthly_exact(x, _m))],
    says="In each year of age, it values the payments along the straight line between the two ends of the "
    "year. That is exact if deaths are spread evenly and there is no interest.",
    proof=chain(_missed(x) - _missed_later)
    .equals(_first_year - _by_woolhouse, ("by {}; only the first year is left", instalments))
    .equals(_above_the_line, "add up along the line"),
    hints={_m: [2, 4]},
)

section.theorem(
    "refund-annuities",
    "Refunds in instalments and in cash",
    [
        part(
            Eq(a_installment_refund(x), a_certain_and_life(x, n)),
            given=[Eq(refund, n)],
            says="Contributions worth a whole number of payments are a guarantee for that term.",
        ),
        part(
            a_cash_refund(x) >= a_due(x),
            given=[forall(l(k + 1) <= l(k), (k, x, oo))],
            says="A refund at death can only add value.",
        ),
    ],
    given=[interest, _life],
)
