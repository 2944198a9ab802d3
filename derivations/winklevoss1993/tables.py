"""The service table."""

from sympy import Eq, Product

from symbolic_pensions import Section, chain, forall, part, substitute
from symbolic_pensions.actuarial.discrete.ages import j, n, x, y
from symbolic_pensions.actuarial.discrete.decrements import (
    FROM_RATES,
    dd,
    dm,
    dr,
    dt,
    pd,
    pr,
    pt,
    qd_uniform,
    qm_uniform,
    qt,
    qt_uniform,
    retirement_rate,
    service_lives,
)
from symbolic_pensions.actuarial.discrete.survival import dT, lT, npT, pm, pT

section = Section("The service table")

rates = section.definition(
    "decrements",
    "Rates and probabilities",
    [pT(x), qt(x), pt(x), qt_uniform(x), service_lives(x)],
    says="A rate is what one cause would do alone. Retirements come first in the year; the other three "
    "causes then compete, each acting evenly over the year. Death and disability are defined like "
    "termination.",
)

_escapes_all = pm(x) * pt(x) * pd(x) * pr(x)
_any_cause = qm_uniform(x) + qt_uniform(x) + qd_uniform(x) + retirement_rate(x)
_exits = substitute(dm(x) + dt(x) + dd(x) + dr(x), FROM_RATES)
_every_year = substitute(_escapes_all, {x: j})

competing = part(
    Eq(_any_cause, 1 - _escapes_all),
    says="The four probabilities add up to the chance that some cause strikes.",
    proof=chain(_any_cause)
    .equals(retirement_rate(x) + pr(x) * (1 - pm(x) * pt(x) * pd(x)), ("add the formulas of {}", rates))
    .equals(1 - _escapes_all, "collect terms"),
)
section.theorem(
    "service-table",
    "Exits and survival in service",
    [
        competing,
        part(
            Eq(_exits, service_lives(x) - service_lives(x + 1)),
            given=[y <= x],
            says="So on the table built from the rates, the four kinds of exit account for everyone who is "
            "lost.",
            proof=chain(_exits)
            .equals(service_lives(x) * (1 - _escapes_all), ("by {}", competing), using=[competing])
            .equals(service_lives(x) - service_lives(x + 1), "the product gains a factor"),
        ),
        part(
            Eq(pT(x), _escapes_all),
            given=[Eq(dT(x), lT(x) * _any_cause)],
            says="Conversely, on any table whose exits add up so, staying in service is escaping each cause.",
            proof=chain(pT(x))
            .equals(1 - _any_cause, "divide the exits by the lives")
            .equals(_escapes_all, ("by {}", competing), using=[competing]),
        ),
        part(
            Eq(npT(x, n), Product(_every_year, (j, x, x + n - 1))),
            given=[n >= 0, forall(Eq(pT(j), _every_year), (j, x, x + n - 1))],
            says="The same then holds over any term.",
            proof=chain(npT(x, n))
            .equals(Product(pT(j), (j, x, x + n - 1)), "the product telescopes")
            .equals(Product(_every_year, (j, x, x + n - 1)), "year by year"),
        ),
    ],
)
