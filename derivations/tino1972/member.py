"""One member's liabilities from one year to the next: (1) to (4), and the components (a) to (e)."""

from typing import Any

from sympy import Expr, Lambda

from symbolic_pensions import Section, chain, function, part, quantity
from symbolic_pensions.actuarial.discrete.ages import k, x
from symbolic_pensions.actuarial.discrete.contributory import (
    L_EEC,
    L_FS,
    L_RC,
    L_V,
    TL,
    VL,
    D_service,
    L_pension,
    balance,
    contribution,
    leaver_value,
    pay,
    while_in_service,
    withdrawal,
)
from symbolic_pensions.actuarial.discrete.interest import i
from symbolic_pensions.actuarial.discrete.members import h

from .assumptions import accumulates, develops, exits, interest, uncredited, vesting_term_cost, working

section = Section("One member")

_leaves_at_k = D_service(k) / D_service(x) * withdrawal(k)
not_vested_cost = quantity(
    "refund_cost",
    (h, x, k),
    _leaves_at_k * balance(h, k),
    "T^{0,#1}_{#2,#3}",
    "value of one year's unvested exits",
)
vested_cost = quantity(
    "vested_cost",
    (h, x, k),
    _leaves_at_k * leaver_value(h, k),
    "T^{1,#1}_{#2,#3}",
    "value of one year's vested exits",
)

section.definition("service", "The service table", [withdrawal(x), D_service(x)])
section.definition(
    "1",
    "Withdrawal before vesting",
    not_vested_cost(h, x, k),
    says=("The value at age {} of refunding the contributions on withdrawal at age {}.", x, k),
)
section.definition(
    "2",
    "Withdrawal after vesting",
    [vested_cost(h, x, k), leaver_value(h, x)],
    says="The leaver keeps a deferred pension, and the contributions are refunded on death before it starts. "
    "As in the discussion, that refund is valued as if it grew at the valuation rate.",
)
liabilities = section.definition(
    "liabilities",
    "The member's liabilities",
    [VL(h, x), L_pension(h, x), L_V(h, x), L_RC(h, x), L_EEC(h, x), L_FS(h, x), TL(h, x)],
    says="A refund is valued for every leaver, so the vesting liability holds only the employer's part. "
    "That part can be negative.",
)

payment = function("payment", r"\pi_{#1}", "any payment expected at this age, per member in service")
L = quantity("L", x, while_in_service(payment(k)), "L_{#1}", "value of any yearly payments in service")
any_liability = section.definition("any", "Any liability", L(x))


pattern = section.theorem(
    "3",
    "How a liability develops",
    develops(L(x), L(x + 1), payment(x) * (1 + i)),
    given=[interest, working],
    proof=chain(L(x) * (1 + i))
    .equals((1 + i) * (payment(x) + D_service(x + 1) / D_service(x) * L(x + 1)), "take out the first term")
    .equals((1 + i) * payment(x) + (1 - exits) * L(x + 1), "a year's discount and survival"),
)


def _paying(amount: Expr) -> Any:
    return pattern.at({payment: Lambda(x, amount)})


vesting = section.theorem(
    "4",
    "The vesting liability develops",
    develops(L_V(h, x), L_V(h, x + 1), vesting_term_cost * (1 + i)),
    given=[interest, working],
    using=[_paying(vesting_term_cost)],
)
components = section.theorem(
    "components",
    "The other components develop",
    [
        part(develops(L_pension(h, x), L_pension(h, x + 1), 0)),
        part(
            develops(L_RC(h, x), L_RC(h, x + 1), exits * balance(h, x) * (1 + i)),
            given=[working],
            using=[_paying(exits * balance(h, x))],
        ),
        part(develops(L_EEC(h, x), L_EEC(h, x + 1), (1 - exits) * contribution(h, x + 1)), given=[working]),
        part(
            develops(L_FS(h, x), L_FS(h, x + 1), pay(h, x) * (1 + i)),
            given=[working],
            using=[_paying(pay(h, x))],
        ),
    ],
    given=[interest],
    says="The first three are the discussion's lines (a), (c) and (d).",
)
total = section.theorem(
    "total",
    "The total liability develops",
    develops(TL(h, x), TL(h, x + 1), vesting_term_cost * (1 + i) - uncredited),
    given=[interest, working, accumulates],
    says="The last hypothesis is the discussion's line (e).",
    using=[vesting, components[0], components[1], components[2]],
)
