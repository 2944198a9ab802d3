"""Bowers, Hickman and Nesbitt (1979): contribution theory for a growing pension plan."""

from sympy import Lambda, exp

from symbolic_pensions import Derivation
from symbolic_pensions.actuarial.continuous import (
    accrual,
    funding,
    growth,
    methods,
    plan,
    retired,
    second_method,
)
from symbolic_pensions.actuarial.continuous.plan import a, beta, r, s, x

from . import (
    average_age,
    comparison,
    contribution,
    diagrams,
    entry_age,
    equal_forces,
    example,
    fast_growth,
    income,
    interest,
    payment_age,
    ratios,
    terms,
    whole_group,
)

paper = Derivation(
    "bowers1979",
    "The dynamics of pension funding: contribution theory",
    citation="Bowers, Hickman and Nesbitt (1979), Transactions of the Society of Actuaries 31.",
    says="Members join at one age and retire at another, and the plan pays nothing but pensions. The life "
    "table, the salary scale, the pension increases and the accrual are arbitrary throughout. Each "
    "result names those of the following assumptions that it needs.",
    assumptions={
        "Entry comes before retirement.": plan.ages,
        "A pension has a finite value, which the paper takes for granted.": plan.annuity_converges,
        "The cost method buys the whole pension.": accrual.fully_accrued,
    },
    cases={
        "New pensions grow exponentially.": growth.pensions_grow,
        "The net force is that of interest less that of growth.": growth.net_force,
        "The cost method is entry age normal, level as a share of salary.": methods.entry_age.facts,
        "A second cost method buys the whole pension too.": second_method.second(accrual.fully_accrued),
        "The population and the salaries grow exponentially.": growth.exponential_payroll,
        **contribution.cases,
        "A pension has a finite value at the force of growth. The paper leaves this unsaid.": (
            retired.outgo_converges
        ),
        "Pensions in payment have a finite value, to which the oldest add nothing. This too is unsaid.": (
            retired.pensioners_die_out
        ),
    },
    vocabulary=[plan, growth, accrual, methods, funding, retired, second_method, *contribution.vocabulary],
    hints={
        a: [25, 30],
        r: 65,
        s: Lambda(x, exp(x / 100)),
        beta: Lambda(x, exp((x - r) / 100)),
    },
    sections=[
        income.section,
        interest.section,
        ratios.section,
        average_age.section,
        terms.section,
        comparison.section,
        entry_age.section,
        equal_forces.section,
        fast_growth.section,
        *contribution.sections,
        whole_group.section,
        payment_age.section,
        diagrams.section,
        example.section,
    ],
)
