"""Nesbitt (1982): pension funding when a member who leaves takes the accrued liability."""

from sympy import Lambda, exp

from symbolic_pensions import Derivation
from symbolic_pensions.actuarial.continuous import accrual, exact_vesting, funding, growth, plan, unit
from symbolic_pensions.actuarial.continuous.plan import a, beta, r, x

from . import example, exponential, group, member, pure

paper = Derivation(
    "nesbitt1982",
    "Exploration of pension funding in case of exact vesting",
    citation="Nesbitt (1982).",
    says="A plan is exactly vested if a member who leaves before retirement, for any cause, receives the "
    "accrued liability. The model is otherwise that of Bowers, Hickman and Nesbitt (1979).\n\n"
    "A tilde marks a function of the vested plan, and the letter w its vesting component. We write a "
    "member's age as a subscript and the group's time in brackets, where the paper changes the typeface.",
    assumptions={
        "A pension has a finite value, which the paper takes for granted.": plan.annuity_converges,
        "The cost method buys the whole pension.": accrual.fully_accrued,
        "It does so by a density alone.": accrual.no_masses,
        "Entry comes before retirement.": plan.ages,
        "A member's reserve is a savings fund.": exact_vesting.savings_fund,
        "It is empty at entry.": exact_vesting.starts_empty,
        "A member's normal cost provides for its own return on leaving.": exact_vesting.cost_is_returned,
    },
    cases={
        "New pensions grow at a constant force.": growth.pensions_grow,
        "The net force is interest less that growth.": growth.net_force,
    },
    vocabulary=[plan, growth, accrual, funding, unit, exact_vesting],
    hints={a: [25, 30], r: 65, beta: Lambda(x, exp((x - r) / 100))},
    sections=[pure.section, member.section, group.section, exponential.section, example.section],
)
